// Two cores in one design: a count goes through a transform and its inverse, and comes out unchanged.
module round_trip;
    reg clk = 0, rst = 1;
    reg [7:0] sent = 0, received = 0;
    wire [15:0] spectrum, result;
    wire ready, spectrum_valid, spectrum_ready, valid;

    forward forward (
        .clk(clk), .rst(rst),
        .s_axis_a_tdata({sent + 8'd1, sent}), .s_axis_a_tvalid(!rst && sent < 96),
        .s_axis_a_tready(ready), .s_axis_a_tlast(1'b0),
        .m_axis_tdata(spectrum), .m_axis_tvalid(spectrum_valid), .m_axis_tready(spectrum_ready)
    );
    inverse inverse (
        .clk(clk), .rst(rst),
        .s_axis_a_tdata(spectrum), .s_axis_a_tvalid(spectrum_valid),
        .s_axis_a_tready(spectrum_ready), .s_axis_a_tlast(1'b0),
        .m_axis_tdata(result), .m_axis_tvalid(valid), .m_axis_tready(1'b1)
    );

    always #5 clk = !clk;
    initial #100000 $fatal(1, "FAIL: a hang");
    always @(posedge clk) begin
        rst <= 0;
        if (!rst && ready && sent < 96) sent <= sent + 2;
        if (!rst && valid) begin
            if (result !== {received + 8'd1, received}) $fatal(1, "FAIL: value %0d", received);
            received <= received + 2;
        end
        if (received == 96) begin
            $display("PASS");
            $finish;
        end
    end
endmodule
