// ntt8 gives the spectrum of a polynomial in Z_q[x]/(x^8 + 1), where q is 17.
//
// Made by lcntt 0.1.0 with
//   lcntt gen --n 8 --q 17 --psi 3 --op ntt --method lc --arch unrolled --lanes 8 --order natural --reduction shift-add --twiddles rom --target xc7 --name ntt8 --out .
//
// Ports (AXI4-Stream), with their widths
//   clk              in      1  everything happens on its rising edge
//   rst              in      1  synchronous and active high; one cycle is enough
//   s_axis_a_tdata   in     64  a beat of the operand
//   s_axis_a_tvalid  in      1  a beat is offered
//   s_axis_a_tready  out     1  the beat is taken, if it is offered
//   s_axis_a_tlast   in      1  ignored, as beats are counted
//   m_axis_tdata     out    64  a beat of the result; 0 while tvalid is low
//   m_axis_tvalid    out     1  a beat is offered
//   m_axis_tready    in      1  the beat is taken, if it is offered
//   m_axis_tlast     out     1  the last beat of a frame
//
// Lane l of beat t is position p = 8 * t + l of its frame, at tdata[8 * l +: 8].
// It holds a plain residue below q, zero-extended.
//
// An input frame has 8 positions. Each holds the coefficient of x^k, where k = p.
//
// An output frame has 8 positions. Each holds a(psi^(2k + 1)), where psi = 3 and k = p.
//
// With no stalls, the latency is 25 cycles from a frame's first input beat to its first output
// beat, and the interval from one frame to the next is 1.

`default_nettype none

// The inlet, the chain of parts and the outlet. Each part has its own copy of the enable.
module ntt8 (
    input  wire clk,
    input  wire rst,
    input  wire [63:0] s_axis_a_tdata,
    input  wire s_axis_a_tvalid,
    output wire s_axis_a_tready,
    input  wire s_axis_a_tlast,
    output wire [63:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire m_axis_tlast
);
    wire [4:0] a_lane_0;
    wire [4:0] a_lane_1;
    wire [4:0] a_lane_2;
    wire [4:0] a_lane_3;
    wire [4:0] a_lane_4;
    wire [4:0] a_lane_5;
    wire [4:0] a_lane_6;
    wire [4:0] a_lane_7;
    wire [4:0] m_lane_0;
    wire [4:0] m_lane_1;
    wire [4:0] m_lane_2;
    wire [4:0] m_lane_3;
    wire [4:0] m_lane_4;
    wire [4:0] m_lane_5;
    wire [4:0] m_lane_6;
    wire [4:0] m_lane_7;
    wire inlet_a_ready;
    wire inlet_y_ahead;
    wire [4:0] inlet_y_a_0;
    wire [4:0] inlet_y_a_1;
    wire [4:0] inlet_y_a_2;
    wire [4:0] inlet_y_a_3;
    wire [4:0] inlet_y_a_4;
    wire [4:0] inlet_y_a_5;
    wire [4:0] inlet_y_a_6;
    wire [4:0] inlet_y_a_7;
    (* keep = "true" *) reg  ntt_stage_0_enable;
    wire ntt_stage_0_y_ahead;
    wire [4:0] ntt_stage_0_y_0;
    wire [4:0] ntt_stage_0_y_1;
    wire [4:0] ntt_stage_0_y_2;
    wire [4:0] ntt_stage_0_y_3;
    wire [4:0] ntt_stage_0_y_4;
    wire [4:0] ntt_stage_0_y_5;
    wire [4:0] ntt_stage_0_y_6;
    wire [4:0] ntt_stage_0_y_7;
    wire ntt_stage_0_y_valid;
    (* keep = "true" *) reg  ntt_stage_1_enable;
    wire ntt_stage_1_y_ahead;
    wire [4:0] ntt_stage_1_y_0;
    wire [4:0] ntt_stage_1_y_1;
    wire [4:0] ntt_stage_1_y_2;
    wire [4:0] ntt_stage_1_y_3;
    wire [4:0] ntt_stage_1_y_4;
    wire [4:0] ntt_stage_1_y_5;
    wire [4:0] ntt_stage_1_y_6;
    wire [4:0] ntt_stage_1_y_7;
    wire ntt_stage_1_y_valid;
    (* keep = "true" *) reg  ntt_stage_2_enable;
    wire ntt_stage_2_y_ahead;
    wire [4:0] ntt_stage_2_y_0;
    wire [4:0] ntt_stage_2_y_1;
    wire [4:0] ntt_stage_2_y_2;
    wire [4:0] ntt_stage_2_y_3;
    wire [4:0] ntt_stage_2_y_4;
    wire [4:0] ntt_stage_2_y_5;
    wire [4:0] ntt_stage_2_y_6;
    wire [4:0] ntt_stage_2_y_7;
    wire ntt_stage_2_y_valid;
    wire outlet_go;
    wire outlet_valid;
    wire outlet_last;
    wire [4:0] outlet_data_0;
    wire [4:0] outlet_data_1;
    wire [4:0] outlet_data_2;
    wire [4:0] outlet_data_3;
    wire [4:0] outlet_data_4;
    wire [4:0] outlet_data_5;
    wire [4:0] outlet_data_6;
    wire [4:0] outlet_data_7;

    assign a_lane_0 = s_axis_a_tdata[4:0];
    assign a_lane_1 = s_axis_a_tdata[12:8];
    assign a_lane_2 = s_axis_a_tdata[20:16];
    assign a_lane_3 = s_axis_a_tdata[28:24];
    assign a_lane_4 = s_axis_a_tdata[36:32];
    assign a_lane_5 = s_axis_a_tdata[44:40];
    assign a_lane_6 = s_axis_a_tdata[52:48];
    assign a_lane_7 = s_axis_a_tdata[60:56];

    assign m_axis_tdata[7:0] = {3'd0, m_lane_0};
    assign m_axis_tdata[15:8] = {3'd0, m_lane_1};
    assign m_axis_tdata[23:16] = {3'd0, m_lane_2};
    assign m_axis_tdata[31:24] = {3'd0, m_lane_3};
    assign m_axis_tdata[39:32] = {3'd0, m_lane_4};
    assign m_axis_tdata[47:40] = {3'd0, m_lane_5};
    assign m_axis_tdata[55:48] = {3'd0, m_lane_6};
    assign m_axis_tdata[63:56] = {3'd0, m_lane_7};

    assign s_axis_a_tready = inlet_a_ready;
    assign m_lane_0 = outlet_data_0;
    assign m_lane_1 = outlet_data_1;
    assign m_lane_2 = outlet_data_2;
    assign m_lane_3 = outlet_data_3;
    assign m_lane_4 = outlet_data_4;
    assign m_lane_5 = outlet_data_5;
    assign m_lane_6 = outlet_data_6;
    assign m_lane_7 = outlet_data_7;
    assign m_axis_tvalid = outlet_valid;
    assign m_axis_tlast = outlet_last;

    (* keep *) always @(posedge clk) if (rst) begin
        ntt_stage_0_enable <= 1'b1;
        ntt_stage_1_enable <= 1'b1;
        ntt_stage_2_enable <= 1'b1;
    end else begin
        ntt_stage_0_enable <= outlet_go;
        ntt_stage_1_enable <= outlet_go;
        ntt_stage_2_enable <= outlet_go;
    end

    ntt8_inlet inlet (
        .clk(clk), .rst(rst), .ce(1'b1), .go(outlet_go), .a_valid(s_axis_a_tvalid), .a_ready(inlet_a_ready),
        .a_data_0(a_lane_0), .a_data_1(a_lane_1), .a_data_2(a_lane_2), .a_data_3(a_lane_3), .a_data_4(a_lane_4),
        .a_data_5(a_lane_5), .a_data_6(a_lane_6), .a_data_7(a_lane_7), .y_ahead(inlet_y_ahead), .y_a_0(inlet_y_a_0),
        .y_a_1(inlet_y_a_1), .y_a_2(inlet_y_a_2), .y_a_3(inlet_y_a_3), .y_a_4(inlet_y_a_4), .y_a_5(inlet_y_a_5),
        .y_a_6(inlet_y_a_6), .y_a_7(inlet_y_a_7)
    );

    ntt8_ntt_stage_0 ntt_stage_0 (
        .clk(clk), .rst(rst), .ce(ntt_stage_0_enable), .x_ahead(inlet_y_ahead), .x_0(inlet_y_a_0), .x_1(inlet_y_a_4),
        .x_2(inlet_y_a_1), .x_3(inlet_y_a_5), .x_4(inlet_y_a_2), .x_5(inlet_y_a_6), .x_6(inlet_y_a_3),
        .x_7(inlet_y_a_7), .y_ahead(ntt_stage_0_y_ahead), .y_0(ntt_stage_0_y_0), .y_1(ntt_stage_0_y_1),
        .y_2(ntt_stage_0_y_2), .y_3(ntt_stage_0_y_3), .y_4(ntt_stage_0_y_4), .y_5(ntt_stage_0_y_5),
        .y_6(ntt_stage_0_y_6), .y_7(ntt_stage_0_y_7), .y_valid(ntt_stage_0_y_valid)
    );

    ntt8_ntt_stage_1 ntt_stage_1 (
        .clk(clk), .rst(rst), .ce(ntt_stage_1_enable), .x_ahead(ntt_stage_0_y_ahead), .x_0(ntt_stage_0_y_0),
        .x_1(ntt_stage_0_y_4), .x_2(ntt_stage_0_y_1), .x_3(ntt_stage_0_y_5), .x_4(ntt_stage_0_y_2),
        .x_5(ntt_stage_0_y_6), .x_6(ntt_stage_0_y_3), .x_7(ntt_stage_0_y_7), .y_ahead(ntt_stage_1_y_ahead),
        .y_0(ntt_stage_1_y_0), .y_1(ntt_stage_1_y_1), .y_2(ntt_stage_1_y_2), .y_3(ntt_stage_1_y_3),
        .y_4(ntt_stage_1_y_4), .y_5(ntt_stage_1_y_5), .y_6(ntt_stage_1_y_6), .y_7(ntt_stage_1_y_7),
        .y_valid(ntt_stage_1_y_valid)
    );

    ntt8_ntt_stage_2 ntt_stage_2 (
        .clk(clk), .rst(rst), .ce(ntt_stage_2_enable), .x_ahead(ntt_stage_1_y_ahead), .x_0(ntt_stage_1_y_0),
        .x_1(ntt_stage_1_y_4), .x_2(ntt_stage_1_y_1), .x_3(ntt_stage_1_y_5), .x_4(ntt_stage_1_y_2),
        .x_5(ntt_stage_1_y_6), .x_6(ntt_stage_1_y_3), .x_7(ntt_stage_1_y_7), .y_ahead(ntt_stage_2_y_ahead),
        .y_0(ntt_stage_2_y_0), .y_1(ntt_stage_2_y_1), .y_2(ntt_stage_2_y_2), .y_3(ntt_stage_2_y_3),
        .y_4(ntt_stage_2_y_4), .y_5(ntt_stage_2_y_5), .y_6(ntt_stage_2_y_6), .y_7(ntt_stage_2_y_7),
        .y_valid(ntt_stage_2_y_valid)
    );

    ntt8_outlet outlet (
        .clk(clk), .rst(rst), .ce(1'b1), .x_ahead(ntt_stage_2_y_ahead), .x_0(ntt_stage_2_y_0), .x_1(ntt_stage_2_y_4),
        .x_2(ntt_stage_2_y_2), .x_3(ntt_stage_2_y_6), .x_4(ntt_stage_2_y_1), .x_5(ntt_stage_2_y_5),
        .x_6(ntt_stage_2_y_3), .x_7(ntt_stage_2_y_7), .go(outlet_go), .valid(outlet_valid), .ready(m_axis_tready),
        .last(outlet_last), .data_0(outlet_data_0), .data_1(outlet_data_1), .data_2(outlet_data_2),
        .data_3(outlet_data_3), .data_4(outlet_data_4), .data_5(outlet_data_5), .data_6(outlet_data_6),
        .data_7(outlet_data_7)
    );

    // Left unread on purpose.
    wire unused = &{1'b0, s_axis_a_tdata[7:5], s_axis_a_tdata[15:13], s_axis_a_tdata[23:21], s_axis_a_tdata[31:29],
        s_axis_a_tdata[39:37], s_axis_a_tdata[47:45], s_axis_a_tdata[55:53], s_axis_a_tdata[63:61], s_axis_a_tlast,
        ntt_stage_0_y_valid, ntt_stage_1_y_valid, ntt_stage_2_y_valid};
endmodule

// A queue of 8 beats. When it fills, go falls, and the core stalls a cycle later.
module ntt8_outlet (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    input  wire [4:0] x_4,
    input  wire [4:0] x_5,
    input  wire [4:0] x_6,
    input  wire [4:0] x_7,
    output wire go,
    output wire valid,
    input  wire ready,
    output wire last,
    output wire [4:0] data_0,
    output wire [4:0] data_1,
    output wire [4:0] data_2,
    output wire [4:0] data_3,
    output wire [4:0] data_4,
    output wire [4:0] data_5,
    output wire [4:0] data_6,
    output wire [4:0] data_7
);
    wire [3:0] level;
    (* keep = "true" *) reg  enable;
    wire arriving;
    reg  [3:0] written_count;
    wire sent_step;
    reg  [3:0] sent_count;
    reg  has_room;
    wire [4:0] queue_data_0;
    wire [4:0] queue_data_1;
    wire [4:0] queue_data_2;
    wire [4:0] queue_data_3;
    wire [4:0] queue_data_4;
    wire [4:0] queue_data_5;
    wire [4:0] queue_data_6;
    wire [4:0] queue_data_7;
    reg  [1:0] arriving_line;  // 2 stages
    reg  [39:0] queue_words [0:7];

    assign go = has_room;
    assign valid = level != 4'd0;
    assign last = valid;
    assign data_0 = valid ? queue_data_0 : 5'd0;
    assign data_1 = valid ? queue_data_1 : 5'd0;
    assign data_2 = valid ? queue_data_2 : 5'd0;
    assign data_3 = valid ? queue_data_3 : 5'd0;
    assign data_4 = valid ? queue_data_4 : 5'd0;
    assign data_5 = valid ? queue_data_5 : 5'd0;
    assign data_6 = valid ? queue_data_6 : 5'd0;
    assign data_7 = valid ? queue_data_7 : 5'd0;
    assign level = written_count - sent_count;
    assign sent_step = valid & ready;

    (* keep *) always @(posedge clk) if (rst) begin
        enable <= 1'b1;
    end else begin
        enable <= has_room;
    end

    always @(posedge clk) if (rst) begin
        arriving_line <= {2{1'b0}};
        written_count <= 4'd0;
    end else if (enable) begin
        arriving_line <= {arriving_line[0], x_ahead};
        written_count <= arriving ? (written_count + 4'd1) : written_count;
    end
    assign arriving = arriving_line[1];

    always @(posedge clk) if (rst) begin
        sent_count <= 4'd0;
        has_room <= 1'b1;
    end else if (ce) begin
        sent_count <= sent_step ? (sent_count + 4'd1) : sent_count;
        has_room <= level < 4'd6;
    end

    always @(posedge clk) if (enable & arriving) queue_words[written_count[2:0]] <= {x_7, x_6, x_5, x_4, x_3, x_2, x_1,
        x_0};

    assign {queue_data_7, queue_data_6, queue_data_5, queue_data_4, queue_data_3, queue_data_2, queue_data_1,
        queue_data_0} = queue_words[sent_count[2:0]];
endmodule

// Forward butterflies on neighbouring lanes, in 7 cycles.
module ntt8_ntt_stage_2 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    input  wire [4:0] x_4,
    input  wire [4:0] x_5,
    input  wire [4:0] x_6,
    input  wire [4:0] x_7,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire [4:0] y_2,
    output wire [4:0] y_3,
    output wire [4:0] y_4,
    output wire [4:0] y_5,
    output wire [4:0] y_6,
    output wire [4:0] y_7,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire [4:0] forward_0_top;
    wire [4:0] forward_0_bottom;
    wire [4:0] forward_1_top;
    wire [4:0] forward_1_bottom;
    wire [4:0] forward_2_top;
    wire [4:0] forward_2_bottom;
    wire [4:0] forward_3_top;
    wire [4:0] forward_3_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages

    assign y_ahead = ahead;
    assign y_0 = forward_0_top;
    assign y_1 = forward_0_bottom;
    assign y_2 = forward_1_top;
    assign y_3 = forward_1_bottom;
    assign y_4 = forward_2_top;
    assign y_5 = forward_2_bottom;
    assign y_6 = forward_3_top;
    assign y_7 = forward_3_bottom;
    assign y_valid = valid;

    always @(posedge clk) if (rst) begin
        ahead_line <= {7{1'b0}};
        valid_line <= {2{1'b0}};
    end else if (ce) begin
        ahead_line <= {ahead_line[5:0], x_ahead};
        valid_line <= {valid_line[0], ahead};
    end
    assign ahead = ahead_line[6];
    assign valid = valid_line[1];

    ntt8_ntt_butterfly_3 forward_0 (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .top(forward_0_top), .bottom(forward_0_bottom)
    );

    ntt8_ntt_butterfly_4 forward_1 (
        .clk(clk), .ce(ce), .u(x_2), .v(x_3), .top(forward_1_top), .bottom(forward_1_bottom)
    );

    ntt8_ntt_butterfly_5 forward_2 (
        .clk(clk), .ce(ce), .u(x_4), .v(x_5), .top(forward_2_top), .bottom(forward_2_bottom)
    );

    ntt8_ntt_butterfly_6 forward_3 (
        .clk(clk), .ce(ce), .u(x_6), .v(x_7), .top(forward_3_top), .bottom(forward_3_bottom)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_6 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_6 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * 12 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_6 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    wire [6:0] multiply_adder_sum;
    wire [4:0] reduce_z;
    reg  [20:0] multiply_adder_sum_line;  // 3 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_adder_sum_line <= {multiply_adder_sum_line[13:0], {x, 2'd0} - {2'd0, x}};
    end
    assign multiply_adder_sum = multiply_adder_sum_line[20:14];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x({multiply_adder_sum, 2'd0}), .z(reduce_z)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_5 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_5 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * 14 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_5 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    wire [7:0] multiply_adder_sum;
    wire [4:0] reduce_z;
    reg  [23:0] multiply_adder_sum_line;  // 3 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_adder_sum_line <= {multiply_adder_sum_line[15:0], {x, 3'd0} - {3'd0, x}};
    end
    assign multiply_adder_sum = multiply_adder_sum_line[23:16];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x({multiply_adder_sum, 1'b0}), .z(reduce_z)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_4 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_4 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * 7 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_4 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    wire [8:0] multiply_adder_sum;
    wire [4:0] reduce_z;
    reg  [26:0] multiply_adder_sum_line;  // 3 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_adder_sum_line <= {multiply_adder_sum_line[17:0], {1'b0, x, 3'd0} - {4'd0, x}};
    end
    assign multiply_adder_sum = multiply_adder_sum_line[26:18];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x(multiply_adder_sum), .z(reduce_z)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_3 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_3 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * 11 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_3 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    reg  [4:0] multiply_term_0_held;
    reg  [6:0] multiply_adder_0_sum;
    wire [8:0] multiply_adder_1_sum;
    wire [4:0] reduce_z;
    reg  [17:0] multiply_adder_1_sum_line;  // 2 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_term_0_held <= x;
        multiply_adder_0_sum <= {x, 2'd0} - {2'd0, x};
        multiply_adder_1_sum_line <= {multiply_adder_1_sum_line[8:0], {multiply_adder_0_sum, 2'd0} - {4'd0,
        multiply_term_0_held}};
    end
    assign multiply_adder_1_sum = multiply_adder_1_sum_line[17:9];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x(multiply_adder_1_sum), .z(reduce_z)
    );
endmodule

// Forward butterflies on neighbouring lanes, in 7 cycles.
module ntt8_ntt_stage_1 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    input  wire [4:0] x_4,
    input  wire [4:0] x_5,
    input  wire [4:0] x_6,
    input  wire [4:0] x_7,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire [4:0] y_2,
    output wire [4:0] y_3,
    output wire [4:0] y_4,
    output wire [4:0] y_5,
    output wire [4:0] y_6,
    output wire [4:0] y_7,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire [4:0] forward_0_top;
    wire [4:0] forward_0_bottom;
    wire [4:0] forward_1_top;
    wire [4:0] forward_1_bottom;
    wire [4:0] forward_2_top;
    wire [4:0] forward_2_bottom;
    wire [4:0] forward_3_top;
    wire [4:0] forward_3_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages

    assign y_ahead = ahead;
    assign y_0 = forward_0_top;
    assign y_1 = forward_0_bottom;
    assign y_2 = forward_1_top;
    assign y_3 = forward_1_bottom;
    assign y_4 = forward_2_top;
    assign y_5 = forward_2_bottom;
    assign y_6 = forward_3_top;
    assign y_7 = forward_3_bottom;
    assign y_valid = valid;

    always @(posedge clk) if (rst) begin
        ahead_line <= {7{1'b0}};
        valid_line <= {2{1'b0}};
    end else if (ce) begin
        ahead_line <= {ahead_line[5:0], x_ahead};
        valid_line <= {valid_line[0], ahead};
    end
    assign ahead = ahead_line[6];
    assign valid = valid_line[1];

    ntt8_ntt_butterfly_1 forward_0 (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .top(forward_0_top), .bottom(forward_0_bottom)
    );

    ntt8_ntt_butterfly_2 forward_1 (
        .clk(clk), .ce(ce), .u(x_2), .v(x_3), .top(forward_1_top), .bottom(forward_1_bottom)
    );

    ntt8_ntt_butterfly_1 forward_2 (
        .clk(clk), .ce(ce), .u(x_4), .v(x_5), .top(forward_2_top), .bottom(forward_2_bottom)
    );

    ntt8_ntt_butterfly_2 forward_3 (
        .clk(clk), .ce(ce), .u(x_6), .v(x_7), .top(forward_3_top), .bottom(forward_3_bottom)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_2 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_2 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * 4 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_2 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    wire [4:0] multiply_term_held;
    wire [4:0] reduce_z;
    reg  [14:0] multiply_term_held_line;  // 3 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_term_held_line <= {multiply_term_held_line[9:0], x};
    end
    assign multiply_term_held = multiply_term_held_line[14:10];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x({2'd0, multiply_term_held, 2'd0}), .z(reduce_z)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_1 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_1 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * 16 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_1 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    wire [4:0] multiply_term_held;
    wire [4:0] reduce_z;
    reg  [14:0] multiply_term_held_line;  // 3 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_term_held_line <= {multiply_term_held_line[9:0], x};
    end
    assign multiply_term_held = multiply_term_held_line[14:10];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x({multiply_term_held, 4'd0}), .z(reduce_z)
    );
endmodule

// Forward butterflies on neighbouring lanes, in 7 cycles.
module ntt8_ntt_stage_0 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    input  wire [4:0] x_4,
    input  wire [4:0] x_5,
    input  wire [4:0] x_6,
    input  wire [4:0] x_7,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire [4:0] y_2,
    output wire [4:0] y_3,
    output wire [4:0] y_4,
    output wire [4:0] y_5,
    output wire [4:0] y_6,
    output wire [4:0] y_7,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire [4:0] forward_0_top;
    wire [4:0] forward_0_bottom;
    wire [4:0] forward_1_top;
    wire [4:0] forward_1_bottom;
    wire [4:0] forward_2_top;
    wire [4:0] forward_2_bottom;
    wire [4:0] forward_3_top;
    wire [4:0] forward_3_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages

    assign y_ahead = ahead;
    assign y_0 = forward_0_top;
    assign y_1 = forward_0_bottom;
    assign y_2 = forward_1_top;
    assign y_3 = forward_1_bottom;
    assign y_4 = forward_2_top;
    assign y_5 = forward_2_bottom;
    assign y_6 = forward_3_top;
    assign y_7 = forward_3_bottom;
    assign y_valid = valid;

    always @(posedge clk) if (rst) begin
        ahead_line <= {7{1'b0}};
        valid_line <= {2{1'b0}};
    end else if (ce) begin
        ahead_line <= {ahead_line[5:0], x_ahead};
        valid_line <= {valid_line[0], ahead};
    end
    assign ahead = ahead_line[6];
    assign valid = valid_line[1];

    ntt8_ntt_butterfly_0 forward_0 (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .top(forward_0_top), .bottom(forward_0_bottom)
    );

    ntt8_ntt_butterfly_0 forward_1 (
        .clk(clk), .ce(ce), .u(x_2), .v(x_3), .top(forward_1_top), .bottom(forward_1_bottom)
    );

    ntt8_ntt_butterfly_0 forward_2 (
        .clk(clk), .ce(ce), .u(x_4), .v(x_5), .top(forward_2_top), .bottom(forward_2_bottom)
    );

    ntt8_ntt_butterfly_0 forward_3 (
        .clk(clk), .ce(ce), .u(x_6), .v(x_7), .top(forward_3_top), .bottom(forward_3_bottom)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module ntt8_ntt_butterfly_0 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] twiddle_mul_z;
    wire [4:0] u_held;
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    reg  [24:0] u_held_line;  // 5 stages

    assign top = pair_add_z;
    assign bottom = pair_sub_z;

    always @(posedge clk) if (ce) begin
        u_held_line <= {u_held_line[19:0], u};
    end
    assign u_held = u_held_line[24:20];

    ntt8_mod_mul_0 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    ntt8_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    ntt8_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x - y modulo q, after 2 cycles.
module ntt8_mod_sub (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    input  wire [4:0] y,
    output wire [4:0] z
);
    reg  [5:0] rough;
    reg  [4:0] correct_result;

    assign z = correct_result;

    always @(posedge clk) if (ce) begin
        rough <= {1'b0, x} - {1'b0, y};
        correct_result <= rough[4:0] + (rough[5] ? 5'd17 : 5'd0);
    end
endmodule

// z = x + y modulo q, after 2 cycles.
module ntt8_mod_add (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    input  wire [4:0] y,
    output wire [4:0] z
);
    reg  [5:0] rough;
    reg  [4:0] correct_result;

    assign z = correct_result;

    always @(posedge clk) if (ce) begin
        rough <= {1'b0, x} + {1'b0, y};
        correct_result <= rough[4:0] - ((rough < 6'd17) ? 5'd0 : 5'd17);
    end
endmodule

// z = x * 8 / 2^5 modulo q, after 5 cycles.
module ntt8_mod_mul_0 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    output wire [4:0] z
);
    wire [4:0] multiply_term_held;
    wire [4:0] reduce_z;
    reg  [14:0] multiply_term_held_line;  // 3 stages

    assign z = reduce_z;

    always @(posedge clk) if (ce) begin
        multiply_term_held_line <= {multiply_term_held_line[9:0], x};
    end
    assign multiply_term_held = multiply_term_held_line[14:10];

    ntt8_montgomery reduce (
        .clk(clk), .ce(ce), .x({1'b0, multiply_term_held, 3'd0}), .z(reduce_z)
    );
endmodule

// z = x / 2^5 modulo q for x up to (q - 1)^2, after 2 cycles. Each word subtracts the multiple of q
// that clears the low bits (4, then 1), which leaves a value between -q and q.
module ntt8_montgomery (
    input  wire clk,
    input  wire ce,
    input  wire [8:0] x,
    output wire [4:0] z
);
    wire [5:0] rough_0;
    reg  [5:0] word_0_step_adder_sum;
    wire [4:0] word_1_step_adder_sum;
    reg  [4:0] correct_result;

    assign z = correct_result;
    assign rough_0 = {{1{word_1_step_adder_sum[4]}}, word_1_step_adder_sum};
    assign word_1_step_adder_sum = {word_0_step_adder_sum[5:4] - {1'b0, word_0_step_adder_sum[0]},
        word_0_step_adder_sum[3:1]};

    always @(posedge clk) if (ce) begin
        word_0_step_adder_sum <= {1'b0, x[8:4]} - {2'd0, x[3:0]};
        correct_result <= rough_0[4:0] + (rough_0[5] ? 5'd17 : 5'd0);
    end
endmodule

// Holds a beat from each input until the core can take it. y_ahead and y_prime lead its data by 2
// cycles, here and all along the chain.
module ntt8_inlet (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire go,
    input  wire a_valid,
    output wire a_ready,
    input  wire [4:0] a_data_0,
    input  wire [4:0] a_data_1,
    input  wire [4:0] a_data_2,
    input  wire [4:0] a_data_3,
    input  wire [4:0] a_data_4,
    input  wire [4:0] a_data_5,
    input  wire [4:0] a_data_6,
    input  wire [4:0] a_data_7,
    output wire y_ahead,
    output wire [4:0] y_a_0,
    output wire [4:0] y_a_1,
    output wire [4:0] y_a_2,
    output wire [4:0] y_a_3,
    output wire [4:0] y_a_4,
    output wire [4:0] y_a_5,
    output wire [4:0] y_a_6,
    output wire [4:0] y_a_7
);
    wire take;
    (* keep = "true" *) reg  enable;
    reg  live;
    wire a_port_tready;
    reg  a_port_full;
    reg  [4:0] a_port_held_0;
    reg  [4:0] a_port_held_1;
    reg  [4:0] a_port_held_2;
    reg  [4:0] a_port_held_3;
    reg  [4:0] a_port_held_4;
    reg  [4:0] a_port_held_5;
    reg  [4:0] a_port_held_6;
    reg  [4:0] a_port_held_7;
    wire [4:0] a_delayed_0;
    wire [4:0] a_delayed_1;
    wire [4:0] a_delayed_2;
    wire [4:0] a_delayed_3;
    wire [4:0] a_delayed_4;
    wire [4:0] a_delayed_5;
    wire [4:0] a_delayed_6;
    wire [4:0] a_delayed_7;
    reg  [9:0] a_delayed_0_line;  // 2 stages
    reg  [9:0] a_delayed_1_line;  // 2 stages
    reg  [9:0] a_delayed_2_line;  // 2 stages
    reg  [9:0] a_delayed_3_line;  // 2 stages
    reg  [9:0] a_delayed_4_line;  // 2 stages
    reg  [9:0] a_delayed_5_line;  // 2 stages
    reg  [9:0] a_delayed_6_line;  // 2 stages
    reg  [9:0] a_delayed_7_line;  // 2 stages

    assign a_ready = a_port_tready;
    assign y_ahead = a_port_full;
    assign y_a_0 = a_delayed_0;
    assign y_a_1 = a_delayed_1;
    assign y_a_2 = a_delayed_2;
    assign y_a_3 = a_delayed_3;
    assign y_a_4 = a_delayed_4;
    assign y_a_5 = a_delayed_5;
    assign y_a_6 = a_delayed_6;
    assign y_a_7 = a_delayed_7;
    assign take = y_ahead & enable;
    assign a_port_tready = live & (~a_port_full | take);

    (* keep *) always @(posedge clk) if (rst) begin
        enable <= 1'b1;
    end else begin
        enable <= go;
    end

    always @(posedge clk) if (rst) begin
        live <= 1'b0;
        a_port_full <= 1'b0;
    end else if (ce) begin
        live <= 1'b1;
        a_port_full <= a_port_tready ? a_valid : a_port_full;
    end

    always @(posedge clk) if (ce) begin
        a_port_held_0 <= a_port_tready ? a_data_0 : a_port_held_0;
        a_port_held_1 <= a_port_tready ? a_data_1 : a_port_held_1;
        a_port_held_2 <= a_port_tready ? a_data_2 : a_port_held_2;
        a_port_held_3 <= a_port_tready ? a_data_3 : a_port_held_3;
        a_port_held_4 <= a_port_tready ? a_data_4 : a_port_held_4;
        a_port_held_5 <= a_port_tready ? a_data_5 : a_port_held_5;
        a_port_held_6 <= a_port_tready ? a_data_6 : a_port_held_6;
        a_port_held_7 <= a_port_tready ? a_data_7 : a_port_held_7;
    end

    always @(posedge clk) if (enable) begin
        a_delayed_0_line <= {a_delayed_0_line[4:0], a_port_held_0};
        a_delayed_1_line <= {a_delayed_1_line[4:0], a_port_held_1};
        a_delayed_2_line <= {a_delayed_2_line[4:0], a_port_held_2};
        a_delayed_3_line <= {a_delayed_3_line[4:0], a_port_held_3};
        a_delayed_4_line <= {a_delayed_4_line[4:0], a_port_held_4};
        a_delayed_5_line <= {a_delayed_5_line[4:0], a_port_held_5};
        a_delayed_6_line <= {a_delayed_6_line[4:0], a_port_held_6};
        a_delayed_7_line <= {a_delayed_7_line[4:0], a_port_held_7};
    end
    assign a_delayed_0 = a_delayed_0_line[9:5];
    assign a_delayed_1 = a_delayed_1_line[9:5];
    assign a_delayed_2 = a_delayed_2_line[9:5];
    assign a_delayed_3 = a_delayed_3_line[9:5];
    assign a_delayed_4 = a_delayed_4_line[9:5];
    assign a_delayed_5 = a_delayed_5_line[9:5];
    assign a_delayed_6 = a_delayed_6_line[9:5];
    assign a_delayed_7 = a_delayed_7_line[9:5];
endmodule

`default_nettype wire
