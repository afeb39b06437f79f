// An SDLC transmitter: one bit for each clock, with flags between frames.
//
// An octet is taken at a clock edge where `valid` and `ready` are both high. Once a frame has
// begun, `valid` must stay high until the octet that is marked `last` has been taken.
module sdlc_tx (
    input  wire       clock,
    input  wire       reset,
    input  wire [7:0] octet,
    input  wire       last,
    input  wire       valid,
    output wire       ready,
    output reg        data
);
    localparam [1:0] FLAG = 0, BODY = 1, FCS = 2;

    reg [1:0]  state;
    reg [3:0]  sent;   // bits of this flag, octet or FCS
    reg [2:0]  ones;   // in a row, since the last zero or flag
    reg [7:0]  shift;
    reg [15:0] crc;
    reg        closing;

    wire insert = ones == 5;
    wire done   = !insert && sent == (state == FCS ? 15 : 7);
    wire next   = state == FCS ? !crc[0] : shift[0];

    assign ready = !reset && done && (state == FLAG || state == BODY && !closing);

    always @(posedge clock)
        if (reset) begin
            {state, sent, ones, shift, closing, data} <= {FLAG, 4'd0, 3'd0, 8'h7e, 1'b0, 1'b1};
        end else if (insert) begin
            {data, ones} <= 0;
        end else begin
            data  <= next;
            ones  <= state != FLAG && next ? ones + 1 : 0;
            sent  <= done ? 0 : sent + 1;
            shift <= shift >> 1;
            case (state)
                FLAG:    crc <= 16'hffff;
                BODY:    crc <= crc >> 1 ^ (crc[0] ^ next ? 16'h8408 : 16'h0000);
                default: crc <= crc >> 1;
            endcase
            if (ready && valid) {state, shift, closing} <= {BODY, octet, last};
            else if (done && state == BODY) state <= FCS;
            else if (done) {state, shift} <= {FLAG, 8'h7e};
        end
endmodule
