#include <stdio.h>
#include <limits.h>

void print_bits(unsigned char byte)
{
    for (int i = sizeof byte * CHAR_BIT - 1; i >= 0; i--)
        putchar((byte >> i) & 1 ? '1' : '0');
    printf("\n");
}

int main(void)
{
    unsigned char flags = 0;
    flags |= 1 << 3;
    flags ^= 0xFF;
    flags &= ~(1 << 0);
    print_bits(flags);
    return 0;
}
