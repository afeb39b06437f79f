// Plays an SDLC vector that has a row for each bit. Put your receiver on `data` and `clock`.
`timescale 1ns / 1ns
module play_bits;
    parameter FILE = "", ROWS = 1;

    reg     rows [0:ROWS-1];
    reg     data, clock;
    integer n;

    initial begin
        $readmemb(FILE, rows);
        $dumpfile("dump.vcd");
        $dumpvars(0, data, clock);
        for (n = 0; n < ROWS; n = n + 1) begin
            {data, clock} = {rows[n], 1'b0};
            #500 clock = 1;
            #500;
        end
    end
endmodule
