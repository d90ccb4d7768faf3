#include <stdio.h>
#include <ctype.h>

char shift(char c, int key) {
    if (c >= 'a' && c <= 'z') return (c - 'a' + key) % 26 + 'a';
    if (isupper(c)) return (char)((c - 'A' + key) % 26 + 'A');
    return c;
}

int main() {
    char ch;
    while ((ch = getchar()) != '\n' && ch != '\0')
        putchar(toupper(shift(ch, 3)));
    return 0;
}
