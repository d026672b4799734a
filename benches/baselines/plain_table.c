/* The table of every 10^7-th factorial mod 10^9 + 7, by multiplying all the numbers in turn. */
#include <stdio.h>

enum { MODULUS = 1000000007, BLOCK = 10000000 };

int main(void) {
    long long factorial = 1;
    puts("1");
    for (long long n = 1; n < MODULUS; n++) {
        factorial = factorial * n % MODULUS;
        if (n % BLOCK == 0) printf("%lld\n", factorial);
    }
    return 0;
}
