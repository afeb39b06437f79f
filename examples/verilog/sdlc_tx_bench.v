// Sends the three frames of the vector sdlc/encode/frames-at-odd-offsets, and dumps the line.
// With +flip=N, bit N on the line is inverted.
`timescale 1ns / 1ns
module bench;
    reg        clock = 0, reset = 1, valid = 0, last = 0;
    reg  [7:0] octet = 0;
    wire       ready, sent;
    integer    count = 0, flip = -1;

    // ringwire finds the wires by the names `data` and `clock`.
    wire data = sent ^ (count == flip);

    sdlc_tx tx (.clock(clock), .reset(reset), .octet(octet), .last(last), .valid(valid), .ready(ready), .data(sent));

    always #500 clock = !clock;
    always @(posedge clock) count <= count + 1;

    task send(input [31:0] frame, input integer length);
        integer n;
        begin
            for (n = length - 1; n >= 0; n = n - 1) begin
                {valid, last, octet} <= {1'b1, n == 0, frame[8*n +: 8]};
                @(posedge clock);
                while (!ready) @(posedge clock);
            end
            valid <= 0;
        end
    endtask

    initial begin
        if (!$value$plusargs("flip=%d", flip)) flip = -1;
        $dumpfile("dump.vcd");
        $dumpvars(0, data, clock);
        repeat (8) @(posedge clock);
        reset <= 0;
        send(32'hc103ff, 3);
        send(32'hc103ffff, 4);
        send(32'hc193, 2);
        repeat (48) @(posedge clock);
        $finish;
    end
endmodule
