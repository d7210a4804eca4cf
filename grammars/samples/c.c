#include <stdio.h>
#define TWICE(x) \
    ((x) << 1)

/* Counts set bits. */
static unsigned bits(unsigned long n) {
    unsigned total = 0;
    for (; n != 0; n >>= 1) total += n & 0x1u; // one at a time
    return total;
}

int main(void) { return printf("%u %c %g\n", bits(TWICE(21)), L'\'', .5e-3) < 0; }
