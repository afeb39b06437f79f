/* Drives DAHDI, spandsp and libosmocore over whole buffers, each through its own API. */

#include <stddef.h>
#include <stdint.h>

#define FAST_HDLC_NEED_TABLES
#include <dahdi/fasthdlc.h>
#include <osmocom/core/isdnhdlc.h>
#include <spandsp/telephony.h>
#include <spandsp/async.h>
#include <spandsp/hdlc.h>

enum { LONGEST = 65536, PRESET = 0xffff, GOOD = 0xf0b8 };

/* The same as Tally in tally.rs. */
struct tally {
    uint64_t frames, octets, sum;
};

static inline void count(struct tally *tally, const uint8_t *frame, size_t len)
{
    tally->frames += 1;
    tally->octets += len;
    tally->sum += frame[0] + frame[len - 1];
}

static uint16_t crc_table[256];

static inline unsigned crc_step(unsigned crc, uint8_t octet)
{
    return (crc >> 8) ^ crc_table[(crc ^ octet) & 0xff];
}

void peers_prepare(void)
{
    fasthdlc_precalc();
    for (unsigned octet = 0; octet < 256; octet++) {
        unsigned crc = octet;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc & 1 ? 0x8408 : 0);
        crc_table[octet] = crc;
    }
}

struct tally dahdi_deframe(const uint8_t *line, size_t size)
{
    struct tally tally = {0};
    struct fasthdlc_state state;
    uint8_t frame[LONGEST];
    size_t len = 0;
    unsigned crc = PRESET;
    fasthdlc_init(&state, FASTHDLC_MODE_64);
    for (size_t at = 0; at < size; at++) {
        fasthdlc_rx_load_nocheck(&state, line[at]);
        int result = fasthdlc_rx_run(&state);
        if (result & RETURN_EMPTY_FLAG)
            continue;
        if (result & (RETURN_COMPLETE_FLAG | RETURN_DISCARD_FLAG)) {
            if (result & RETURN_COMPLETE_FLAG && len >= 4 && crc == GOOD)
                count(&tally, frame, len - 2);
            len = 0;
            crc = PRESET;
        } else if (len < LONGEST) {
            frame[len++] = result;
            crc = crc_step(crc, result);
        }
    }
    return tally;
}

static inline uint8_t *dahdi_drain(struct fasthdlc_state *state, uint8_t *line)
{
    while (state->bits >= 8)
        *line++ = fasthdlc_tx_run_nocheck(state);
    return line;
}

size_t dahdi_frame(const uint8_t *payloads, size_t frames, size_t len, uint8_t *line, size_t room)
{
    struct fasthdlc_state state;
    uint8_t *to = line;
    (void)room;
    fasthdlc_init(&state, FASTHDLC_MODE_64);
    for (; frames > 0; frames--) {
        unsigned crc = PRESET;
        fasthdlc_tx_frame_nocheck(&state);
        to = dahdi_drain(&state, to);
        for (size_t at = 0; at < len; at++) {
            uint8_t octet = *payloads++;
            crc = crc_step(crc, octet);
            fasthdlc_tx_load_nocheck(&state, octet);
            to = dahdi_drain(&state, to);
        }
        fasthdlc_tx_load_nocheck(&state, ~crc);
        fasthdlc_tx_load_nocheck(&state, ~crc >> 8);
        to = dahdi_drain(&state, to);
        fasthdlc_tx_frame_nocheck(&state);
        to = dahdi_drain(&state, to);
    }
    if (state.bits > 0)
        *to++ = fasthdlc_tx_run_nocheck(&state);
    return to - line;
}

static void spandsp_heard(void *tally, const uint8_t *frame, int len, int ok)
{
    if (ok && len >= 2)
        count(tally, frame, len);
}

struct tally spandsp_deframe(const uint8_t *line, size_t size)
{
    struct tally tally = {0};
    hdlc_rx_state_t *state = hdlc_rx_init(NULL, 0, 0, 1, spandsp_heard, &tally);
    hdlc_rx_put(state, line, size);
    hdlc_rx_free(state);
    return tally;
}

struct queue {
    hdlc_tx_state_t *state;
    const uint8_t *payloads;
    size_t frames, len;
};

static void spandsp_next(void *data)
{
    struct queue *queue = data;
    if (queue->frames == 0) {
        hdlc_tx_frame(queue->state, NULL, 0);
        return;
    }
    hdlc_tx_frame(queue->state, queue->payloads, queue->len);
    queue->payloads += queue->len;
    queue->frames--;
}

size_t spandsp_frame(const uint8_t *payloads, size_t frames, size_t len, uint8_t *line, size_t room)
{
    struct queue queue = {NULL, payloads, frames, len};
    queue.state = hdlc_tx_init(NULL, 0, 2, 0, spandsp_next, &queue);
    hdlc_tx_flags(queue.state, 2);
    size_t size = hdlc_tx_get(queue.state, line, room);
    hdlc_tx_free(queue.state);
    return size;
}

struct tally osmocore_deframe(const uint8_t *line, size_t size)
{
    struct tally tally = {0};
    struct osmo_isdnhdlc_vars state;
    uint8_t frame[LONGEST];
    osmo_isdnhdlc_rcv_init(&state, 0);
    for (size_t at = 0; at < size;) {
        int used;
        int len = osmo_isdnhdlc_decode(&state, line + at, size - at, &used, frame, LONGEST);
        if (len >= 2)
            count(&tally, frame, len);
        at += used;
    }
    return tally;
}

size_t osmocore_frame(const uint8_t *payloads, size_t frames, size_t len, uint8_t *line, size_t room)
{
    struct osmo_isdnhdlc_vars state;
    size_t size = 0;
    int used;
    osmo_isdnhdlc_out_init(&state, 0);
    /* It fills all the room it is given with flags, so it gets only what is sure to be needed. */
    for (; frames > 0; frames--, payloads += len) {
        for (size_t at = 0; at < len && size + len < room; at += used)
            size += osmo_isdnhdlc_encode(&state, payloads + at, len - at, &used, line + size, len - at);
        while (state.do_closing && size < room)
            size += osmo_isdnhdlc_encode(&state, payloads, 0, &used, line + size, 1);
    }
    return size + osmo_isdnhdlc_encode(&state, payloads, 0, &used, line + size, 4);
}
