#include <stdio.h>

typedef enum { MON, TUE, WED, THU, FRI, SAT, SUN, } Day;

Day tomorrow(Day d) { return (Day) ((d + 1) % 7); }

int main(void) {
    Day today = FRI;
    int n;
    scanf("%i", &n);
    while (n --> 0) today = tomorrow(today);
    switch (today)
    {
        case SAT:
        case SUN:
        {
            printf("weekend :)\n");
            break;
        }
        default: printf("work\n"); break;
    }
    return(0);
}
