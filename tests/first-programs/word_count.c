#include <stdio.h>
#include <stdbool.h>

int main(void)
{
	int c;
	unsigned long chars = 0, words = 0, lines = 0;
	bool inWord = false;
	while ((c = getchar()) != EOF) {
		chars++;
		if (c == '\n') lines++;
		if (c == ' ' || c == '\t' || c == '\n') inWord = false;
		else if (!inWord) { inWord = true; words++; }
	}
	printf("%lu %lu %lu\n", lines, words, chars);
	return 0;
}
