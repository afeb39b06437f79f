// Plays a vector that has a row for each state of its wires, here the four of a NAL exchange.
`timescale 1ns / 1ns
module play_wave;
    parameter FILE = "", ROWS = 1, TICK = 50;

    reg [47+4:0] rows [0:ROWS-1];
    reg [47:0]   ticks;
    reg          data, clock, reply, reply_clock;
    integer      n;

    initial begin
        $readmemb(FILE, rows);
        $dumpfile("dump.vcd");
        $dumpvars(0, data, clock, reply, reply_clock);
        for (n = 0; n < ROWS; n = n + 1) begin
            {ticks, data, clock, reply, reply_clock} = rows[n];
            #(ticks * TICK);
        end
    end
endmodule
