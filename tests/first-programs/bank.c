#include <stdio.h>

long balance = 0;   // in cents

void menu();
int ticket(void) { static int next = 100; return next++; }

int main() {
    short choice;
    for (;;) {
        menu();
        scanf("%hd", &choice);
        switch (choice) {
            case 1: ;
                long amount;
                scanf("%ld", &amount);
                balance += amount;
                printf("ticket %d\n", ticket());
                break;
            case 2: printf("%ld.%02ld\n", balance / 100, labs(balance) % 100); break;
            case 0: goto done;
        }
    }
done:
    system("pause");
    return 0;
}

void menu() { printf("1) deposit\n2) show\n0) quit\n> "); return; }
