/* Bit and vector primitives: the only code that differs between instruction sets.
 *
 * A word is a set of 64 vertices. Their counters lie in one Block of bytes or in two Blocks
 * of shorts. All counters are unsigned, and they wrap around.
 */
#ifndef KPLEX_PRIMITIVES_H
#define KPLEX_PRIMITIVES_H

#include <stdint.h>
#include <stdlib.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "kplex needs a little-endian machine"
#endif

#define PRIMITIVE static inline __attribute__((always_inline))
#define EACH_VECTOR(i, blocks) \
    _Pragma("GCC unroll 8") for (int i = 0; i < (blocks) * (64 / VECTOR_BYTES); i++)

#ifdef KPLEX_CHECKED
#define check_index(index, count) ((index) >= 0 && (index) < (count) ? (void)0 : abort())
#else
#define check_index(index, count) ((void)0)
#endif

#if defined(KPLEX_AVX512)
#define VECTOR_BYTES 64
#elif defined(KPLEX_AVX2)
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif

typedef uint64_t word;
typedef uint8_t Bytes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t Shorts __attribute__((vector_size(VECTOR_BYTES)));
typedef struct { Bytes vectors[64 / VECTOR_BYTES]; } Block;

PRIMITIVE int lowest_bit(word bits) { return __builtin_ctzll(bits); }

PRIMITIVE int bit_count(word bits) {
#if defined(__x86_64__) && !defined(__POPCNT__)
    /* The builtin would be a library call here. */
    bits -= (bits >> 1) & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333);
    return (((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
#else
    return __builtin_popcountll(bits);
#endif
}

/* Each instruction set adds to, and compares, the i-th vector of a word's counters. */
#if defined(KPLEX_AVX512)
#include <immintrin.h>

PRIMITIVE Bytes step_bytes(Bytes counters, const word *mask, int i, int step) {
    __m512i old = (__m512i)counters;
    return (Bytes)_mm512_mask_add_epi8(old, *mask, old, _mm512_set1_epi8(step));
}
PRIMITIVE Shorts raise_shorts(Shorts counters, const word *mask, int i, uint16_t amount) {
    __m512i old = (__m512i)counters;
    __mmask32 half = ((const uint32_t *)mask)[i];
    return (Shorts)_mm512_mask_add_epi16(old, half, old, _mm512_set1_epi16(amount));
}
PRIMITIVE word low_bytes(Bytes counters, uint8_t limit) {
    return _mm512_cmple_epu8_mask((__m512i)counters, _mm512_set1_epi8(limit));
}
PRIMITIVE word low_shorts(Shorts counters, uint16_t limit) {
    return _mm512_cmple_epu16_mask((__m512i)counters, _mm512_set1_epi16(limit));
}

#elif defined(KPLEX_AVX2)
#include <immintrin.h>

PRIMITIVE Bytes step_bytes(Bytes counters, const word *mask, int i, int step) {
    const word ones = 0x0101010101010101;
    __m256i source = _mm256_setr_epi64x(0, ones, 2 * ones, 3 * ones);
    __m256i half = _mm256_set1_epi32(((const uint32_t *)mask)[i]);
    Bytes bit = (Bytes)_mm256_set1_epi64x(0x8040201008040201);
    Bytes minus_one = (Bytes)(((Bytes)_mm256_shuffle_epi8(half, source) & bit) == bit);
    return step < 0 ? counters + minus_one : counters - minus_one;
}
PRIMITIVE Shorts raise_shorts(Shorts counters, const word *mask, int i, uint16_t amount) {
    Shorts bit = {1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    /* `sign` keeps a lane where the bit is set. The top bit also negates it, so that is done twice. */
    __m256i amounts = _mm256_sign_epi16(_mm256_set1_epi16(amount), (__m256i)bit);
    return counters + (Shorts)_mm256_sign_epi16(amounts, (__m256i)(bit & ((const uint16_t *)mask)[i]));
}
PRIMITIVE word low_bytes(Bytes counters, uint8_t limit) {
    return (uint32_t)_mm256_movemask_epi8((__m256i)(counters <= limit));
}
PRIMITIVE word low_shorts(Shorts counters, uint16_t limit) {
    __m256i low = (__m256i)(counters <= limit);
    __m128i packed = _mm_packs_epi16(_mm256_castsi256_si128(low), _mm256_extracti128_si256(low, 1));
    return _mm_movemask_epi8(packed);
}

#elif defined(KPLEX_NEON)
#include <arm_neon.h>

#define EACH_BIT_TWICE vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201))

PRIMITIVE Bytes step_bytes(Bytes counters, const word *mask, int i, int step) {
    uint8x16_t source = vcombine_u8(vdup_n_u8(2 * i), vdup_n_u8(2 * i + 1));
    uint8x16_t spread = vqtbl1q_u8(vreinterpretq_u8_u64(vdupq_n_u64(*mask)), source);
    Bytes minus_one = (Bytes)vtstq_u8(spread, EACH_BIT_TWICE);
    return step < 0 ? counters + minus_one : counters - minus_one;
}
PRIMITIVE Shorts raise_shorts(Shorts counters, const word *mask, int i, uint16_t amount) {
    Shorts bit = (Shorts){1, 2, 4, 8, 16, 32, 64, 128} << (i % 2 * 8);
    uint16x8_t spread = vdupq_n_u16(((const uint16_t *)mask)[i / 2]);
    return counters + ((Shorts)vtstq_u16(spread, (uint16x8_t)bit) & amount);
}
/* NEON cannot gather one bit from each lane. So each byte keeps a bit of its own, and three
 * rounds of adding neighbors bring a whole word's bits together. */
PRIMITIVE word word_of(const uint8x16_t flags[4]) {
    uint8x16_t first = vpaddq_u8(flags[0] & EACH_BIT_TWICE, flags[1] & EACH_BIT_TWICE);
    uint8x16_t second = vpaddq_u8(flags[2] & EACH_BIT_TWICE, flags[3] & EACH_BIT_TWICE);
    uint8x16_t both = vpaddq_u8(first, second);
    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(both, both)), 0);
}
PRIMITIVE word bytes_at_most(const Block *block, uint8_t limit) {
    uint8x16_t flags[4];
    EACH_VECTOR(i, 1) flags[i] = (uint8x16_t)(block->vectors[i] <= limit);
    return word_of(flags);
}
PRIMITIVE word shorts_at_most(const Block *blocks, uint16_t limit) {
    uint8x16_t flags[4];
    EACH_VECTOR(i, 1) {
        const Shorts *pair = (const Shorts *)blocks + 2 * i;
        flags[i] = vuzp1q_u8((uint8x16_t)(pair[0] <= limit), (uint8x16_t)(pair[1] <= limit));
    }
    return word_of(flags);
}

#else
typedef word Words __attribute__((vector_size(16)));

#define TIMES_4(f, b) f(b), f(b + 1), f(b + 2), f(b + 3)
#define TIMES_16(f, b) TIMES_4(f, b), TIMES_4(f, b + 4), TIMES_4(f, b + 8), TIMES_4(f, b + 12)
#define TIMES_64(f, b) TIMES_16(f, b), TIMES_16(f, b + 16), TIMES_16(f, b + 32), TIMES_16(f, b + 48)
#define EVERY_BYTE(f) {TIMES_64(f, 0), TIMES_64(f, 64), TIMES_64(f, 128), TIMES_64(f, 192)}
#define AS_BYTES(b) ((((b) & 127) * 0x0002040810204081 | (word)(b) << 49) & 0x0101010101010101)
#define AS_SHORT(b, i) ((b) >> i & 1) * 65535
#define AS_SHORTS(b) {AS_SHORT(b, 0), AS_SHORT(b, 1), AS_SHORT(b, 2), AS_SHORT(b, 3), \
                      AS_SHORT(b, 4), AS_SHORT(b, 5), AS_SHORT(b, 6), AS_SHORT(b, 7)}
static const word BITS_AS_BYTES[256] = EVERY_BYTE(AS_BYTES);
static const Shorts BITS_AS_SHORTS[256] = EVERY_BYTE(AS_SHORTS);

PRIMITIVE Bytes step_bytes(Bytes counters, const word *mask, int i, int step) {
    const uint8_t *bits = (const uint8_t *)mask + 2 * i;
    Bytes one = (Bytes)(Words){BITS_AS_BYTES[bits[0]], BITS_AS_BYTES[bits[1]]};
    return step < 0 ? counters - one : counters + one;
}
PRIMITIVE Shorts raise_shorts(Shorts counters, const word *mask, int i, uint16_t amount) {
    return counters + (BITS_AS_SHORTS[((const uint8_t *)mask)[i]] & amount);
}
/* Each counter keeps a bit of its own, and one multiplication adds them all up. */
PRIMITIVE word low_bytes(Bytes counters, uint8_t limit) {
    Words low = (Words)(counters <= limit) & 0x8040201008040201;
    return (low[0] * 0x0101010101010101) >> 56 | (low[1] * 0x0101010101010101) >> 56 << 8;
}
PRIMITIVE word low_shorts(Shorts counters, uint16_t limit) {
    Words low = (Words)((Shorts)(counters <= limit) & (Shorts){1, 2, 4, 8, 16, 32, 64, 128});
    return ((low[0] | low[1]) * 0x0001000100010001) >> 48;
}
#endif

/* `step` is 1 or -1. */
PRIMITIVE void bytes_step(Block *block, const word *mask, int step) {
    EACH_VECTOR(i, 1) block->vectors[i] = step_bytes(block->vectors[i], mask, i, step);
}
PRIMITIVE void shorts_raise(Block *blocks, const word *mask, uint16_t amount) {
    EACH_VECTOR(i, 2) ((Shorts *)blocks)[i] = raise_shorts(((Shorts *)blocks)[i], mask, i, amount);
}
PRIMITIVE void bytes_add(Block *block, const Block *other) {
    EACH_VECTOR(i, 1) block->vectors[i] += other->vectors[i];
}
PRIMITIVE void shorts_add(Block *blocks, const Block *other) {
    EACH_VECTOR(i, 2) ((Shorts *)blocks)[i] += ((const Shorts *)other)[i];
}
/* Subtract from each counter how far its partner in `other` exceeds `floor`. */
PRIMITIVE void bytes_deduct(Block *block, const Block *other, uint8_t floor) {
    EACH_VECTOR(i, 1) {
        Bytes partner = other->vectors[i];
        block->vectors[i] -= (partner - floor) & (Bytes)(partner > floor);
    }
}
PRIMITIVE void shorts_deduct(Block *blocks, const Block *other, uint16_t floor) {
    EACH_VECTOR(i, 2) {
        Shorts partner = ((const Shorts *)other)[i];
        ((Shorts *)blocks)[i] -= (partner - floor) & (Shorts)(partner > floor);
    }
}
PRIMITIVE void bytes_shift(Block *block, uint8_t amount) {
    EACH_VECTOR(i, 1) block->vectors[i] += amount;
}
PRIMITIVE void shorts_shift(Block *blocks, uint16_t amount) {
    EACH_VECTOR(i, 2) ((Shorts *)blocks)[i] += amount;
}
PRIMITIVE void block_copy(Block *block, const Block *other) {
    EACH_VECTOR(i, 1) block->vectors[i] = other->vectors[i];
}
PRIMITIVE void block_clear(Block *block) {
    EACH_VECTOR(i, 1) block->vectors[i] = (Bytes){0};
}

/* A tally is a word's shorts while many amounts are added to them, in the order that suits the CPU.
 * An amount goes to the vertices that are in both sets. `tally_finish` leaves ordinary shorts. */
#ifdef KPLEX_AVX2
/* One copy of the whole word serves all four vectors: in the i-th, lane 4q + c has bit 16c + 4q + i. */
PRIMITIVE void tally_add(Block *tally, const word *one, const word *other, uint16_t amount) {
    const Shorts bit = {1, 1, 1, 1, 16, 16, 16, 16, 256, 256, 256, 256, 4096, 4096, 4096, 4096};
    Shorts both = (Shorts)(_mm256_set1_epi64x(*one) & _mm256_set1_epi64x(*other));
    EACH_VECTOR(i, 2) ((Shorts *)tally)[i] +=
        (Shorts)_mm256_sign_epi16(_mm256_set1_epi16(amount), (__m256i)(both & bit << i));
}
PRIMITIVE void tally_finish(Block *shorts, const Block *tally) {
    const __m256i *in = (const __m256i *)tally;
    const __m256i top_negated = _mm256_setr_epi16(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1);
    __m256i even01 = _mm256_unpacklo_epi16(in[0], in[1]), even23 = _mm256_unpacklo_epi16(in[2], in[3]);
    __m256i odd01 = _mm256_unpackhi_epi16(in[0], in[1]), odd23 = _mm256_unpackhi_epi16(in[2], in[3]);
    __m256i even[2] = {_mm256_unpacklo_epi32(even01, even23), _mm256_unpackhi_epi32(even01, even23)};
    __m256i odd[2] = {_mm256_unpacklo_epi32(odd01, odd23), _mm256_unpackhi_epi32(odd01, odd23)};
    EACH_VECTOR(i, 2) {
        __m256i lanes = i % 2 ? _mm256_unpackhi_epi64(even[i / 2], odd[i / 2])
                              : _mm256_unpacklo_epi64(even[i / 2], odd[i / 2]);
        ((__m256i *)shorts)[i] = _mm256_sign_epi16(lanes, top_negated);
    }
}
#else
PRIMITIVE void tally_add(Block *tally, const word *one, const word *other, uint16_t amount) {
    word both = *one & *other;
    shorts_raise(tally, &both, amount);
}
PRIMITIVE void tally_finish(Block *shorts, const Block *tally) {
    EACH_VECTOR(i, 2) ((Shorts *)shorts)[i] = ((const Shorts *)tally)[i];
}
#endif

/* A tile is two squares of 64 by 64 bits, side by side. */
#define TILE_WORDS 128
typedef word TileRow __attribute__((vector_size(16), may_alias));

/* In eight rows that lie `unit` apart, swap blocks of 4, 2 and 1 units across the diagonal. */
PRIMITIVE void transpose_eight(TileRow *first, int unit) {
    TileRow rows[8];
    _Pragma("GCC unroll 8") for (int i = 0; i < 8; i++) rows[i] = first[i * unit];
    _Pragma("GCC unroll 3") for (int level = 0; level < 3; level++) {
        const int gap = 1 << level, shift = gap * unit;
        const word low_blocks = ~(word)0 / (((word)1 << shift) + 1);
        _Pragma("GCC unroll 8") for (int i = 0; i < 8; i++) {
            if (i & gap) continue;
            TileRow change = ((rows[i] >> shift) ^ rows[i + gap]) & low_blocks;
            rows[i + gap] ^= change;
            rows[i] ^= change << shift;
        }
    }
    _Pragma("GCC unroll 8") for (int i = 0; i < 8; i++) first[i * unit] = rows[i];
}
static inline void transpose_tile(word *tile) {
    for (int i = 0; i < 8; i++) transpose_eight((TileRow *)tile + i, 8);
    for (int i = 0; i < 8; i++) transpose_eight((TileRow *)tile + 8 * i, 1);
}

#ifndef KPLEX_NEON
PRIMITIVE word bytes_at_most(const Block *block, uint8_t limit) {
    word low = 0;
    EACH_VECTOR(i, 1) low |= low_bytes(block->vectors[i], limit) << (i * VECTOR_BYTES);
    return low;
}
PRIMITIVE word shorts_at_most(const Block *blocks, uint16_t limit) {
    word low = 0;
    EACH_VECTOR(i, 2) low |= low_shorts(((const Shorts *)blocks)[i], limit) << (i * VECTOR_BYTES / 2);
    return low;
}
#endif

#endif
