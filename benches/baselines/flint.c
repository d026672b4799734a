/* FACTMODP on FLINT's fast factorial. Wilson's theorem folds n into the lower half first. */
#include <stdio.h>

/* The Python wheel ships FLINT without its headers. */
extern unsigned long n_preinvert_limb(unsigned long);
extern unsigned long n_invmod(unsigned long, unsigned long);
extern unsigned long n_factorial_fast_mod2_preinv(unsigned long, unsigned long, unsigned long);

int main(void) {
    unsigned long n, p;
    if (scanf("%*u") == EOF) return 1;
    while (scanf("%lu %lu", &n, &p) == 2) {
        unsigned long answer = 0;
        if (n < p) {
            unsigned long low = n < p - n ? n : p - 1 - n;
            answer = n_factorial_fast_mod2_preinv(low, p, n_preinvert_limb(p));
            if (low < n) answer = n_invmod(n % 2 ? answer : p - answer, p);
        }
        printf("%lu\n", answer);
    }
    return 0;
}
