#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#define MAX_TRIES 7

int main() {
  srand((unsigned) time(NULL));
  const int secret = rand() % 100 + 1;
  int guess, tries = 0;
  do {
    printf("Guess #%d: ", ++tries);
    fflush(stdout);
    scanf("%d", &guess);
    if (guess != secret) printf("Too %s\n", guess < secret ? "low" : "high");
  } while (guess != secret && tries < MAX_TRIES);
  puts(guess == secret ? "You win" : "You lose");
  return EXIT_SUCCESS;
}
