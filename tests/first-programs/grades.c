#include <stdio.h>
#include <limits.h>

int main()
{
    int mark, count = 0, sum = 0, lowest = INT_MAX, highest = INT_MIN;
    printf("Enter marks, "
           "-1 to stop\n");
    while (scanf("%d", &mark) == 1 && mark != -1) {
        if (mark < 0 || mark > 100) { printf("ignored\n"); continue; }
        sum += mark, count++;
        if (mark < lowest) lowest = mark;
        if (mark > highest) highest = mark;
    }
    char letter;
    switch (sum / count / 10) {
        case 10: case 9: letter = 'A'; break;
        case 8: letter = 'B'; break;
        default: letter = 'F';
    }
    printf("%c (%d%% to %d%%)\n", letter, lowest, highest);
}
