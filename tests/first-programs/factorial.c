// Homework 3, exercise 2
#include<stdio.h>
unsigned long long factorial(int n);

int main(){
    for(int i=0;i<=20;i++)
        printf("%2d! = %llu\n",i,factorial(i));
}

unsigned long long factorial(int n){
    return n<=1?1ULL:n*factorial(n-1);
}
