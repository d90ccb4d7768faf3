#include <stdio.h>
#include <stdlib.h>

int main(void) {
    char op;
    long a, b, result = 0;
    printf("Type e.g. 3 + 4: ");
    if (scanf("%ld %c %ld", &a, &op, &b) != 3) {
        fprintf(stderr, "Bad input!\n");
        exit(EXIT_FAILURE);
    }
    switch (op) {
    case '+': result = a + b; break;
    case '-': result = a - b; break;
    case '*':
    case 'x': result = a * b; break;
    case '/':
        result = a / b;   /* TODO what if b is 0? */
        break;
    default:
        puts("Unknown operator");
        return 1;
    }
    printf("= %ld\n", result);
}
