/****************************
 * Palindrome & digit sum
 ****************************/
#include <stdio.h>

int main(void) {
    long int number, reversed = 0L;
    register int sum = 0;
    do printf("A positive number: "); while (scanf("%ld", &number) && number <= 0);
    for (long rest = number; rest > 0; rest /= 10) {
        reversed = reversed * 10 + rest % 10;
        sum += (int) (rest % 10);
    }
    printf(reversed == number ? "palindrome, %d\n" : "no palindrome, %d\n", sum);
}
