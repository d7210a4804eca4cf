/* The consumers of src/consumers.rs, step for step. */
#include <stddef.h>
#include <stdint.h>

#define ERROR_KIND 999

static inline uint64_t rotate(uint64_t value, int bits) {
    return value << bits | value >> (64 - bits);
}

#define HASHING_STATE uint64_t sum = 0
#define HASHING_TAKE(kind, start, end) \
    sum = (rotate(sum, 5) ^ ((kind) ^ (uint64_t)(start) << 8 ^ (uint64_t)(end) << 32)) * 0x517cc1b727220a95

#define BRANCHING_STATE uint64_t sum = 0, depth = 0, open[64] = {0}
#define BRANCHING_TAKE(kind, start, end) switch (kind) { \
    ARM_0 sum += text[start] * (uint64_t)((end) - (start)); break; \
    ARM_1 sum ^= text[(end) - 1] + (uint64_t)(start); break; \
    ARM_2 open[depth++ % 64] = start; break; \
    ARM_3 sum += (end) - open[--depth % 64]; break; \
    ARM_4 sum = rotate(sum, 1); break; \
    ARM_5 sum = sum * 31 + (kind); break; \
    default: sum += depth ^ (kind); \
}

extern uint16_t LIST_KINDS[];
extern uint32_t LIST_STARTS[], LIST_ENDS[];
#define LISTING_STATE uint64_t sum = 0
#define LISTING_TAKE(kind, start, end) LIST_KINDS[sum] = kind, LIST_STARTS[sum] = start, LIST_ENDS[sum++] = end

static inline const unsigned char *comment_end(const unsigned char *at) {
    for (int depth = 1; depth > 0 && *at; at++) {
        if (at[0] == '/' && at[1] == '*') depth++, at++;
        else if (at[0] == '*' && at[1] == '/') depth--, at++;
    }
    return at;
}
