
/* The two consumers of src/consumers.rs, step for step. `text` ends with two more NULs. */

static inline uint64_t rotate(uint64_t value, int bits) {
    return value << bits | value >> (64 - bits);
}

uint64_t HASHING(unsigned char *text, size_t len) {
    Lexer lexer;
    uint64_t hash = 0;
    open_lexer(&lexer, text, len);
    for (int kind; (kind = next(&lexer)) >= 0;) {
        uint64_t start = lexer.start - text, end = lexer.end - text;
        hash = (rotate(hash, 5) ^ (kind ^ start << 8 ^ end << 32)) * 0x517cc1b727220a95;
    }
    close_lexer(&lexer);
    return hash;
}

uint64_t BRANCHING(unsigned char *text, size_t len) {
    Lexer lexer;
    uint64_t sum = 0, depth = 0, open[64] = {0};
    open_lexer(&lexer, text, len);
    for (int kind; (kind = next(&lexer)) >= 0;) {
        uint64_t start = lexer.start - text, end = lexer.end - text;
        switch (kind) {
        ARM_0 sum += text[start] * (end - start); break;
        ARM_1 sum ^= text[end - 1] + start; break;
        ARM_2 open[depth++ % 64] = start; break;
        ARM_3 sum += end - open[--depth % 64]; break;
        ARM_4 sum = rotate(sum, 1); break;
        ARM_5 sum = sum * 31 + kind; break;
        default: sum += depth ^ kind;
        }
    }
    close_lexer(&lexer);
    return sum;
}
