// GLSL has these only from 4.00 and ES 3.10. The proof needs them exact, so they use no floating point.
#if __VERSION__ >= 400 || (defined(GL_ES) && __VERSION__ >= 310)
#define icosolve_bitCount bitCount
#define icosolve_findMSB findMSB
#define icosolve_findLSB findLSB
#else
int icosolve_bitCount(uint word) {
    uint pairs = word - ((word >> 1u) & 0x55555555u);
    uint nibbles = (pairs & 0x33333333u) + ((pairs >> 2u) & 0x33333333u);
    uint bytes = (nibbles + (nibbles >> 4u)) & 0x0f0f0f0fu;
    return int((bytes * 0x01010101u) >> 24u);
}

int icosolve_findMSB(uint word) {
    // Sets every bit below the highest.
    word |= word >> 1u;
    word |= word >> 2u;
    word |= word >> 4u;
    word |= word >> 8u;
    word |= word >> 16u;
    return icosolve_bitCount(word) - 1;
}

ivec2 icosolve_findMSB(uvec2 words) {
    return ivec2(icosolve_findMSB(words.x), icosolve_findMSB(words.y));
}

int icosolve_findLSB(int word) {
    return word == 0 ? -1 : icosolve_bitCount(~uint(word) & (uint(word) - 1u));
}
#endif
