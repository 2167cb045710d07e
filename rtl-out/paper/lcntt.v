// lcntt multiplies two polynomials in Z_q[x]/(x^4 + 1), where q is 17.
//
// Made by lcntt 0.1.0 with
//   lcntt gen --n 4 --q 17 --psi 2 --op polymul --method lc --arch stream --lanes 2 --order natural --reduction shift-add --twiddles rom --target xc7 --name lcntt --out .
//
// Ports (AXI4-Stream), with their widths
//   clk              in      1  everything happens on its rising edge
//   rst              in      1  synchronous and active high; one cycle is enough
//   s_axis_a_tdata   in     16  a beat of the operand
//   s_axis_a_tvalid  in      1  a beat is offered
//   s_axis_a_tready  out     1  the beat is taken, if it is offered
//   s_axis_a_tlast   in      1  ignored, as beats are counted
//   s_axis_b_tdata   in     16  a beat of the operand
//   s_axis_b_tvalid  in      1  a beat is offered
//   s_axis_b_tready  out     1  the beat is taken, if it is offered
//   s_axis_b_tlast   in      1  ignored, as beats are counted
//   m_axis_tdata     out    16  a beat of the result; 0 while tvalid is low
//   m_axis_tvalid    out     1  a beat is offered
//   m_axis_tready    in      1  the beat is taken, if it is offered
//   m_axis_tlast     out     1  the last beat of a frame
//
// Lane l of beat t is position p = 2 * t + l of its frame, at tdata[8 * l +: 8].
// It holds a plain residue below q, zero-extended.
//
// An input frame has 4 positions. Each holds the coefficient of x^k, where k = p.
//
// An output frame has 4 positions. Each holds the coefficient of x^k, where k = p.
//
// With no stalls, the latency is 42 cycles from a frame's first input beat to its first output
// beat, and the interval from one frame to the next is 2.

`default_nettype none

// The inlet, the chain of parts and the outlet. Each part has its own copy of the enable.
module lcntt (
    input  wire clk,
    input  wire rst,
    input  wire [15:0] s_axis_a_tdata,
    input  wire s_axis_a_tvalid,
    output wire s_axis_a_tready,
    input  wire s_axis_a_tlast,
    input  wire [15:0] s_axis_b_tdata,
    input  wire s_axis_b_tvalid,
    output wire s_axis_b_tready,
    input  wire s_axis_b_tlast,
    output wire [15:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input  wire m_axis_tready,
    output wire m_axis_tlast
);
    wire [4:0] a_lane_0;
    wire [4:0] a_lane_1;
    wire [4:0] b_lane_0;
    wire [4:0] b_lane_1;
    wire [4:0] m_lane_0;
    wire [4:0] m_lane_1;
    wire inlet_a_ready;
    wire inlet_b_ready;
    wire inlet_y_ahead;
    wire [4:0] inlet_y_a_0;
    wire [4:0] inlet_y_a_1;
    wire [4:0] inlet_y_b_0;
    wire [4:0] inlet_y_b_1;
    (* keep = "true" *) reg  commutator_0_enable;
    wire commutator_0_y_ahead;
    wire [4:0] commutator_0_y_0;
    wire [4:0] commutator_0_y_1;
    wire [4:0] commutator_0_y_2;
    wire [4:0] commutator_0_y_3;
    (* keep = "true" *) reg  ntt_stage_0_enable;
    wire ntt_stage_0_y_ahead;
    wire [4:0] ntt_stage_0_y_0;
    wire [4:0] ntt_stage_0_y_1;
    wire [4:0] ntt_stage_0_y_2;
    wire [4:0] ntt_stage_0_y_3;
    wire ntt_stage_0_y_valid;
    (* keep = "true" *) reg  commutator_1_enable;
    wire commutator_1_y_ahead;
    wire [4:0] commutator_1_y_0;
    wire [4:0] commutator_1_y_1;
    wire [4:0] commutator_1_y_2;
    wire [4:0] commutator_1_y_3;
    (* keep = "true" *) reg  ntt_stage_1_enable;
    wire ntt_stage_1_y_ahead;
    wire [4:0] ntt_stage_1_y_0;
    wire [4:0] ntt_stage_1_y_1;
    wire [4:0] ntt_stage_1_y_2;
    wire [4:0] ntt_stage_1_y_3;
    wire ntt_stage_1_y_valid;
    (* keep = "true" *) reg  pointwise_enable;
    wire pointwise_y_ahead;
    wire [4:0] pointwise_y_0;
    wire [4:0] pointwise_y_1;
    wire pointwise_y_valid;
    (* keep = "true" *) reg  intt_stage_0_enable;
    wire intt_stage_0_y_ahead;
    wire [4:0] intt_stage_0_y_0;
    wire [4:0] intt_stage_0_y_1;
    wire intt_stage_0_y_valid;
    (* keep = "true" *) reg  commutator_2_enable;
    wire commutator_2_y_ahead;
    wire [4:0] commutator_2_y_0;
    wire [4:0] commutator_2_y_1;
    (* keep = "true" *) reg  intt_stage_1_enable;
    wire intt_stage_1_y_ahead;
    wire [4:0] intt_stage_1_y_0;
    wire [4:0] intt_stage_1_y_1;
    wire intt_stage_1_y_valid;
    (* keep = "true" *) reg  commutator_3_enable;
    wire commutator_3_y_ahead;
    wire [4:0] commutator_3_y_0;
    wire [4:0] commutator_3_y_1;
    wire outlet_go;
    wire outlet_valid;
    wire outlet_last;
    wire [4:0] outlet_data_0;
    wire [4:0] outlet_data_1;

    assign a_lane_0 = s_axis_a_tdata[4:0];
    assign a_lane_1 = s_axis_a_tdata[12:8];

    assign b_lane_0 = s_axis_b_tdata[4:0];
    assign b_lane_1 = s_axis_b_tdata[12:8];

    assign m_axis_tdata[7:0] = {3'd0, m_lane_0};
    assign m_axis_tdata[15:8] = {3'd0, m_lane_1};

    assign s_axis_a_tready = inlet_a_ready;
    assign s_axis_b_tready = inlet_b_ready;
    assign m_lane_0 = outlet_data_0;
    assign m_lane_1 = outlet_data_1;
    assign m_axis_tvalid = outlet_valid;
    assign m_axis_tlast = outlet_last;

    (* keep *) always @(posedge clk) if (rst) begin
        commutator_0_enable <= 1'b1;
        ntt_stage_0_enable <= 1'b1;
        commutator_1_enable <= 1'b1;
        ntt_stage_1_enable <= 1'b1;
        pointwise_enable <= 1'b1;
        intt_stage_0_enable <= 1'b1;
        commutator_2_enable <= 1'b1;
        intt_stage_1_enable <= 1'b1;
        commutator_3_enable <= 1'b1;
    end else begin
        commutator_0_enable <= outlet_go;
        ntt_stage_0_enable <= outlet_go;
        commutator_1_enable <= outlet_go;
        ntt_stage_1_enable <= outlet_go;
        pointwise_enable <= outlet_go;
        intt_stage_0_enable <= outlet_go;
        commutator_2_enable <= outlet_go;
        intt_stage_1_enable <= outlet_go;
        commutator_3_enable <= outlet_go;
    end

    lcntt_inlet inlet (
        .clk(clk), .rst(rst), .ce(1'b1), .go(outlet_go), .a_valid(s_axis_a_tvalid), .a_ready(inlet_a_ready),
        .a_data_0(a_lane_0), .a_data_1(a_lane_1), .b_valid(s_axis_b_tvalid), .b_ready(inlet_b_ready),
        .b_data_0(b_lane_0), .b_data_1(b_lane_1), .y_ahead(inlet_y_ahead), .y_a_0(inlet_y_a_0), .y_a_1(inlet_y_a_1),
        .y_b_0(inlet_y_b_0), .y_b_1(inlet_y_b_1)
    );

    lcntt_commutator_0 commutator_0 (
        .clk(clk), .rst(rst), .ce(commutator_0_enable), .x_ahead(inlet_y_ahead), .x_0(inlet_y_a_0), .x_1(inlet_y_a_1),
        .x_2(inlet_y_b_0), .x_3(inlet_y_b_1), .y_ahead(commutator_0_y_ahead), .y_0(commutator_0_y_0),
        .y_1(commutator_0_y_1), .y_2(commutator_0_y_2), .y_3(commutator_0_y_3)
    );

    lcntt_ntt_stage_0 ntt_stage_0 (
        .clk(clk), .rst(rst), .ce(ntt_stage_0_enable), .x_ahead(commutator_0_y_ahead), .x_0(commutator_0_y_0),
        .x_1(commutator_0_y_1), .x_2(commutator_0_y_2), .x_3(commutator_0_y_3), .y_ahead(ntt_stage_0_y_ahead),
        .y_0(ntt_stage_0_y_0), .y_1(ntt_stage_0_y_1), .y_2(ntt_stage_0_y_2), .y_3(ntt_stage_0_y_3),
        .y_valid(ntt_stage_0_y_valid)
    );

    lcntt_commutator_0 commutator_1 (
        .clk(clk), .rst(rst), .ce(commutator_1_enable), .x_ahead(ntt_stage_0_y_ahead), .x_0(ntt_stage_0_y_0),
        .x_1(ntt_stage_0_y_1), .x_2(ntt_stage_0_y_2), .x_3(ntt_stage_0_y_3), .y_ahead(commutator_1_y_ahead),
        .y_0(commutator_1_y_0), .y_1(commutator_1_y_1), .y_2(commutator_1_y_2), .y_3(commutator_1_y_3)
    );

    lcntt_ntt_stage_1 ntt_stage_1 (
        .clk(clk), .rst(rst), .ce(ntt_stage_1_enable), .x_ahead(commutator_1_y_ahead), .x_0(commutator_1_y_0),
        .x_1(commutator_1_y_1), .x_2(commutator_1_y_2), .x_3(commutator_1_y_3), .y_ahead(ntt_stage_1_y_ahead),
        .y_0(ntt_stage_1_y_0), .y_1(ntt_stage_1_y_1), .y_2(ntt_stage_1_y_2), .y_3(ntt_stage_1_y_3),
        .y_valid(ntt_stage_1_y_valid)
    );

    lcntt_product_stage pointwise (
        .clk(clk), .rst(rst), .ce(pointwise_enable), .x_ahead(ntt_stage_1_y_ahead), .x_0(ntt_stage_1_y_0),
        .x_1(ntt_stage_1_y_2), .x_2(ntt_stage_1_y_1), .x_3(ntt_stage_1_y_3), .y_ahead(pointwise_y_ahead),
        .y_0(pointwise_y_0), .y_1(pointwise_y_1), .y_valid(pointwise_y_valid)
    );

    lcntt_intt_stage_0 intt_stage_0 (
        .clk(clk), .rst(rst), .ce(intt_stage_0_enable), .x_ahead(pointwise_y_ahead), .x_0(pointwise_y_0),
        .x_1(pointwise_y_1), .y_ahead(intt_stage_0_y_ahead), .y_0(intt_stage_0_y_0), .y_1(intt_stage_0_y_1),
        .y_valid(intt_stage_0_y_valid)
    );

    lcntt_commutator_1 commutator_2 (
        .clk(clk), .rst(rst), .ce(commutator_2_enable), .x_ahead(intt_stage_0_y_ahead), .x_0(intt_stage_0_y_0),
        .x_1(intt_stage_0_y_1), .y_ahead(commutator_2_y_ahead), .y_0(commutator_2_y_0), .y_1(commutator_2_y_1)
    );

    lcntt_intt_stage_1 intt_stage_1 (
        .clk(clk), .rst(rst), .ce(intt_stage_1_enable), .x_ahead(commutator_2_y_ahead), .x_0(commutator_2_y_0),
        .x_1(commutator_2_y_1), .y_ahead(intt_stage_1_y_ahead), .y_0(intt_stage_1_y_0), .y_1(intt_stage_1_y_1),
        .y_valid(intt_stage_1_y_valid)
    );

    lcntt_commutator_1 commutator_3 (
        .clk(clk), .rst(rst), .ce(commutator_3_enable), .x_ahead(intt_stage_1_y_ahead), .x_0(intt_stage_1_y_0),
        .x_1(intt_stage_1_y_1), .y_ahead(commutator_3_y_ahead), .y_0(commutator_3_y_0), .y_1(commutator_3_y_1)
    );

    lcntt_outlet outlet (
        .clk(clk), .rst(rst), .ce(1'b1), .x_ahead(commutator_3_y_ahead), .x_0(commutator_3_y_0),
        .x_1(commutator_3_y_1), .go(outlet_go), .valid(outlet_valid), .ready(m_axis_tready), .last(outlet_last),
        .data_0(outlet_data_0), .data_1(outlet_data_1)
    );

    // Left unread on purpose.
    wire unused = &{1'b0, s_axis_a_tdata[7:5], s_axis_a_tdata[15:13], s_axis_b_tdata[7:5], s_axis_b_tdata[15:13],
        s_axis_a_tlast, s_axis_b_tlast, ntt_stage_0_y_valid, ntt_stage_1_y_valid, pointwise_y_valid,
        intt_stage_0_y_valid, intt_stage_1_y_valid};
endmodule

// A queue of 8 beats. When it fills, go falls, and the core stalls a cycle later.
module lcntt_outlet (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    output wire go,
    output wire valid,
    input  wire ready,
    output wire last,
    output wire [4:0] data_0,
    output wire [4:0] data_1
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
    reg  [1:0] arriving_line;  // 2 stages
    reg  [9:0] queue_words [0:7];

    assign go = has_room;
    assign valid = level != 4'd0;
    assign last = valid & sent_count[0];
    assign data_0 = valid ? queue_data_0 : 5'd0;
    assign data_1 = valid ? queue_data_1 : 5'd0;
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

    always @(posedge clk) if (enable & arriving) queue_words[written_count[2:0]] <= {x_1, x_0};

    assign {queue_data_1, queue_data_0} = queue_words[sent_count[2:0]];
endmodule

// Inverse butterflies on neighbouring lanes, in 7 cycles.
module lcntt_intt_stage_1 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire [4:0] inverse_top;
    wire [4:0] inverse_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages

    assign y_ahead = ahead;
    assign y_0 = inverse_top;
    assign y_1 = inverse_bottom;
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

    lcntt_intt_butterfly_1 inverse (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .top(inverse_top), .bottom(inverse_bottom)
    );
endmodule

// top = (u + v) / 2 and bottom = w * (u - v) / 2, after 7 cycles; a twiddle is due 2 cycles after u
// and v.
module lcntt_intt_butterfly_1 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    wire [4:0] halve_sum_z;
    wire [4:0] halve_difference_z;
    wire [4:0] top_held;
    wire [4:0] twiddle_mul_z;
    reg  [24:0] top_held_line;  // 5 stages

    assign top = top_held;
    assign bottom = twiddle_mul_z;

    always @(posedge clk) if (ce) begin
        top_held_line <= {top_held_line[19:0], halve_sum_z};
    end
    assign top_held = top_held_line[24:20];

    lcntt_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u), .y(v), .z(pair_add_z)
    );

    lcntt_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u), .y(v), .z(pair_sub_z)
    );

    lcntt_halve halve_sum (
        .x(pair_add_z), .z(halve_sum_z)
    );

    lcntt_halve halve_difference (
        .x(pair_sub_z), .z(halve_difference_z)
    );

    lcntt_mod_mul_3 twiddle_mul (
        .clk(clk), .ce(ce), .x(halve_difference_z), .z(twiddle_mul_z)
    );
endmodule

// z = x * 8 / 2^5 modulo q, after 5 cycles.
module lcntt_mod_mul_3 (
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

    lcntt_montgomery reduce (
        .clk(clk), .ce(ce), .x({1'b0, multiply_term_held, 3'd0}), .z(reduce_z)
    );
endmodule

// Swaps the odd lanes of each beat with the even lanes of the beat 1 later, in a store of that many
// words.
module lcntt_commutator_1 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1
);
    wire leaving;
    reg  announced_count;
    reg  read_count;
    wire arriving;
    reg  written_count;
    wire drained;
    wire [4:0] store_write_data_0;
    reg  [4:0] store_word_0;
    reg  [4:0] store_word_1;
    wire [4:0] odd_out;
    reg  [1:0] arriving_line;  // 2 stages
    reg  [1:0] drained_line;  // 2 stages

    assign y_ahead = leaving;
    assign y_0 = store_word_0;
    assign y_1 = odd_out;
    assign leaving = read_count | (x_ahead & announced_count);
    assign store_write_data_0 = written_count ? store_word_1 : x_0;
    assign odd_out = drained ? store_word_1 : x_0;

    always @(posedge clk) if (rst) begin
        announced_count <= 1'b0;
        read_count <= 1'b0;
        arriving_line <= {2{1'b0}};
        written_count <= 1'b0;
    end else if (ce) begin
        announced_count <= x_ahead ? (announced_count + 1'b1) : announced_count;
        read_count <= leaving ? (read_count + 1'b1) : read_count;
        arriving_line <= {arriving_line[0], x_ahead};
        written_count <= arriving ? (written_count + 1'b1) : written_count;
    end
    assign arriving = arriving_line[1];

    always @(posedge clk) if (ce) begin
        drained_line <= {drained_line[0], read_count};
        store_word_0 <= arriving ? store_write_data_0 : store_word_0;
        store_word_1 <= arriving ? x_1 : store_word_1;
    end
    assign drained = drained_line[1];
endmodule

// Inverse butterflies on neighbouring lanes, in 7 cycles.
module lcntt_intt_stage_0 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire twiddle_step;
    reg  twiddle_beat_count;
    reg  [4:0] twiddle_table_rom_data;
    wire [4:0] inverse_top;
    wire [4:0] inverse_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages
    reg  [2:0] twiddle_step_line;  // 3 stages
    reg  [4:0] twiddle_table_rom_words [0:1];

    assign y_ahead = ahead;
    assign y_0 = inverse_top;
    assign y_1 = inverse_bottom;
    assign y_valid = valid;

    always @(posedge clk) if (rst) begin
        ahead_line <= {7{1'b0}};
        valid_line <= {2{1'b0}};
        twiddle_step_line <= {3{1'b0}};
        twiddle_beat_count <= 1'b0;
    end else if (ce) begin
        ahead_line <= {ahead_line[5:0], x_ahead};
        valid_line <= {valid_line[0], ahead};
        twiddle_step_line <= {twiddle_step_line[1:0], x_ahead};
        twiddle_beat_count <= twiddle_step ? (twiddle_beat_count + 1'b1) : twiddle_beat_count;
    end
    assign ahead = ahead_line[6];
    assign valid = valid_line[1];
    assign twiddle_step = twiddle_step_line[2];

    initial begin twiddle_table_rom_words[0] = 5'd16; twiddle_table_rom_words[1] = 5'd4; end

    always @(posedge clk) if (ce) twiddle_table_rom_data <= twiddle_table_rom_words[twiddle_beat_count];

    lcntt_intt_butterfly_0 inverse (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .w(twiddle_table_rom_data), .top(inverse_top), .bottom(inverse_bottom)
    );
endmodule

// top = (u + v) / 2 and bottom = w * (u - v) / 2, after 7 cycles; a twiddle is due 2 cycles after u
// and v.
module lcntt_intt_butterfly_0 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    input  wire [4:0] w,
    output wire [4:0] top,
    output wire [4:0] bottom
);
    wire [4:0] pair_add_z;
    wire [4:0] pair_sub_z;
    wire [4:0] halve_sum_z;
    wire [4:0] halve_difference_z;
    wire [4:0] top_held;
    wire [4:0] twiddle_mul_z;
    reg  [24:0] top_held_line;  // 5 stages

    assign top = top_held;
    assign bottom = twiddle_mul_z;

    always @(posedge clk) if (ce) begin
        top_held_line <= {top_held_line[19:0], halve_sum_z};
    end
    assign top_held = top_held_line[24:20];

    lcntt_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u), .y(v), .z(pair_add_z)
    );

    lcntt_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u), .y(v), .z(pair_sub_z)
    );

    lcntt_halve halve_sum (
        .x(pair_add_z), .z(halve_sum_z)
    );

    lcntt_halve halve_difference (
        .x(pair_sub_z), .z(halve_difference_z)
    );

    lcntt_mod_mul_1 twiddle_mul (
        .clk(clk), .ce(ce), .x(halve_difference_z), .y(w), .z(twiddle_mul_z)
    );
endmodule

// z = x / 2 modulo q: a shift, and (q + 1) / 2 more if x is odd.
module lcntt_halve (
    input  wire [4:0] x,
    output wire [4:0] z
);
    assign z = {1'b0, x[4:1]} + {1'b0, x[0] ? 4'd9 : 4'd0};
endmodule

// Multiplies neighbouring lanes, one of a and one of b, in 6 cycles.
module lcntt_product_stage (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire [4:0] product_0_z;
    wire [4:0] product_1_z;
    reg  [5:0] ahead_line;  // 6 stages
    reg  [1:0] valid_line;  // 2 stages

    assign y_ahead = ahead;
    assign y_0 = product_0_z;
    assign y_1 = product_1_z;
    assign y_valid = valid;

    always @(posedge clk) if (rst) begin
        ahead_line <= {6{1'b0}};
        valid_line <= {2{1'b0}};
    end else if (ce) begin
        ahead_line <= {ahead_line[4:0], x_ahead};
        valid_line <= {valid_line[0], ahead};
    end
    assign ahead = ahead_line[5];
    assign valid = valid_line[1];

    lcntt_mod_mul_2 product_0 (
        .clk(clk), .ce(ce), .x(x_0), .y(x_1), .z(product_0_z)
    );

    lcntt_mod_mul_2 product_1 (
        .clk(clk), .ce(ce), .x(x_2), .y(x_3), .z(product_1_z)
    );
endmodule

// z = x * y modulo q, after 6 cycles.
module lcntt_mod_mul_2 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    input  wire [4:0] y,
    output wire [4:0] z
);
    wire [8:0] multiply_result;
    wire [4:0] reduce_z;

    assign z = reduce_z;

    lcntt_multiply multiply (
        .clk(clk), .ce(ce), .x(x), .y(y), .result(multiply_result)
    );

    lcntt_barrett reduce (
        .clk(clk), .ce(ce), .x(multiply_result), .z(reduce_z)
    );
endmodule

// z = x modulo q for x up to (q - 1)^2, after 3 cycles. The quotient is estimated as (x >> 2) *
// (2^9 / q) >> 7, which leaves a remainder from -15 to 15 for q = 17.
module lcntt_barrett (
    input  wire clk,
    input  wire ce,
    input  wire [8:0] x,
    output wire [4:0] z
);
    reg  [5:0] barrett_estimate_adder_sum;
    reg  [4:0] barrett_x_held;
    reg  barrett_remainder_term_1_held;
    reg  [4:0] barrett_remainder_adder_0_sum;
    wire [4:0] barrett_remainder_adder_1_sum;
    reg  [4:0] correct_result;

    assign z = correct_result;
    assign barrett_remainder_adder_1_sum = {barrett_remainder_adder_0_sum[4] - barrett_remainder_term_1_held,
        barrett_remainder_adder_0_sum[3:0]};

    always @(posedge clk) if (ce) begin
        barrett_estimate_adder_sum <= x[8:3] - {5'd0, x[8]};
        barrett_x_held <= x[4:0];
        barrett_remainder_term_1_held <= barrett_estimate_adder_sum[1];
        barrett_remainder_adder_0_sum <= barrett_x_held - barrett_estimate_adder_sum[5:1];
        correct_result <= barrett_remainder_adder_1_sum + (barrett_remainder_adder_1_sum[4] ? 5'd17 : 5'd0);
    end

    // Left unread on purpose.
    wire unused = &{1'b0, barrett_estimate_adder_sum[0]};
endmodule

// Forward butterflies on neighbouring lanes, in 7 cycles.
module lcntt_ntt_stage_1 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire [4:0] y_2,
    output wire [4:0] y_3,
    output wire y_valid
);
    wire ahead;
    wire valid;
    reg  twiddle_step;
    reg  twiddle_beat_count;
    reg  [4:0] twiddle_table_rom_data;
    wire [4:0] forward_0_top;
    wire [4:0] forward_0_bottom;
    wire [4:0] forward_1_top;
    wire [4:0] forward_1_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages
    reg  [4:0] twiddle_table_rom_words [0:1];

    assign y_ahead = ahead;
    assign y_0 = forward_0_top;
    assign y_1 = forward_0_bottom;
    assign y_2 = forward_1_top;
    assign y_3 = forward_1_bottom;
    assign y_valid = valid;

    always @(posedge clk) if (rst) begin
        ahead_line <= {7{1'b0}};
        valid_line <= {2{1'b0}};
        twiddle_step <= 1'b0;
        twiddle_beat_count <= 1'b0;
    end else if (ce) begin
        ahead_line <= {ahead_line[5:0], x_ahead};
        valid_line <= {valid_line[0], ahead};
        twiddle_step <= x_ahead;
        twiddle_beat_count <= twiddle_step ? (twiddle_beat_count + 1'b1) : twiddle_beat_count;
    end
    assign ahead = ahead_line[6];
    assign valid = valid_line[1];

    initial begin twiddle_table_rom_words[0] = 5'd13; twiddle_table_rom_words[1] = 5'd1; end

    always @(posedge clk) if (ce) twiddle_table_rom_data <= twiddle_table_rom_words[twiddle_beat_count];

    lcntt_ntt_butterfly_1 forward_0 (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .w(twiddle_table_rom_data), .top(forward_0_top), .bottom(forward_0_bottom)
    );

    lcntt_ntt_butterfly_1 forward_1 (
        .clk(clk), .ce(ce), .u(x_2), .v(x_3), .w(twiddle_table_rom_data), .top(forward_1_top), .bottom(forward_1_bottom)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module lcntt_ntt_butterfly_1 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] u,
    input  wire [4:0] v,
    input  wire [4:0] w,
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

    lcntt_mod_mul_1 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .y(w), .z(twiddle_mul_z)
    );

    lcntt_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    lcntt_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x * y / 2^5 modulo q, after 5 cycles.
module lcntt_mod_mul_1 (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    input  wire [4:0] y,
    output wire [4:0] z
);
    wire [8:0] multiply_result;
    wire [4:0] reduce_z;

    assign z = reduce_z;

    lcntt_multiply multiply (
        .clk(clk), .ce(ce), .x(x), .y(y), .result(multiply_result)
    );

    lcntt_montgomery reduce (
        .clk(clk), .ce(ce), .x(multiply_result), .z(reduce_z)
    );
endmodule

// result = x * y in 0 DSP blocks, after 3 cycles.
module lcntt_multiply (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] x,
    input  wire [4:0] y,
    output wire [8:0] result
);
    wire [4:0] term_0_product;
    wire [4:0] term_0_held;
    wire [4:0] term_1_product;
    wire [4:0] term_2_product;
    wire [4:0] term_3_product;
    wire [4:0] term_4_product;
    reg  [6:0] adder_0_sum;
    reg  [5:0] adder_1_sum;
    reg  [7:0] adder_2_sum;
    reg  [8:0] adder_3_sum;
    reg  [9:0] term_0_held_line;  // 2 stages

    assign result = adder_3_sum;
    assign term_0_product = y[0] ? x : 5'd0;
    assign term_1_product = y[1] ? x : 5'd0;
    assign term_2_product = y[2] ? x : 5'd0;
    assign term_3_product = y[3] ? x : 5'd0;
    assign term_4_product = y[4] ? x : 5'd0;

    always @(posedge clk) if (ce) begin
        term_0_held_line <= {term_0_held_line[4:0], term_0_product};
        adder_0_sum <= {{2'd0, term_1_product[4:1]} + {1'b0, term_2_product}, term_1_product[0]};
        adder_1_sum <= {{1'b0, term_3_product[4:1]} + term_4_product, term_3_product[0]};
        adder_2_sum <= {{1'b0, adder_0_sum[6:2]} + adder_1_sum, adder_0_sum[1:0]};
        adder_3_sum <= {{4'd0, term_0_held[4:1]} + adder_2_sum, term_0_held[0]};
    end
    assign term_0_held = term_0_held_line[9:5];
endmodule

// Forward butterflies on neighbouring lanes, in 7 cycles.
module lcntt_ntt_stage_0 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire [4:0] y_2,
    output wire [4:0] y_3,
    output wire y_valid
);
    wire ahead;
    wire valid;
    wire [4:0] forward_0_top;
    wire [4:0] forward_0_bottom;
    wire [4:0] forward_1_top;
    wire [4:0] forward_1_bottom;
    reg  [6:0] ahead_line;  // 7 stages
    reg  [1:0] valid_line;  // 2 stages

    assign y_ahead = ahead;
    assign y_0 = forward_0_top;
    assign y_1 = forward_0_bottom;
    assign y_2 = forward_1_top;
    assign y_3 = forward_1_bottom;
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

    lcntt_ntt_butterfly_0 forward_0 (
        .clk(clk), .ce(ce), .u(x_0), .v(x_1), .top(forward_0_top), .bottom(forward_0_bottom)
    );

    lcntt_ntt_butterfly_0 forward_1 (
        .clk(clk), .ce(ce), .u(x_2), .v(x_3), .top(forward_1_top), .bottom(forward_1_bottom)
    );
endmodule

// top = u + w * v and bottom = u - w * v, after 7 cycles.
module lcntt_ntt_butterfly_0 (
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

    lcntt_mod_mul_0 twiddle_mul (
        .clk(clk), .ce(ce), .x(v), .z(twiddle_mul_z)
    );

    lcntt_mod_add pair_add (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_add_z)
    );

    lcntt_mod_sub pair_sub (
        .clk(clk), .ce(ce), .x(u_held), .y(twiddle_mul_z), .z(pair_sub_z)
    );
endmodule

// z = x - y modulo q, after 2 cycles.
module lcntt_mod_sub (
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
module lcntt_mod_add (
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

// z = x * 9 / 2^5 modulo q, after 5 cycles.
module lcntt_mod_mul_0 (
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
        multiply_adder_sum_line <= {multiply_adder_sum_line[17:0], {{4'd0, x[4:3]} + {1'b0, x}, x[2:0]}};
    end
    assign multiply_adder_sum = multiply_adder_sum_line[26:18];

    lcntt_montgomery reduce (
        .clk(clk), .ce(ce), .x(multiply_adder_sum), .z(reduce_z)
    );
endmodule

// z = x / 2^5 modulo q for x up to (q - 1)^2, after 2 cycles. Each word subtracts the multiple of q
// that clears the low bits (4, then 1), which leaves a value between -q and q.
module lcntt_montgomery (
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

// Swaps the odd lanes of each beat with the even lanes of the beat 1 later, in a store of that many
// words.
module lcntt_commutator_0 (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [4:0] x_0,
    input  wire [4:0] x_1,
    input  wire [4:0] x_2,
    input  wire [4:0] x_3,
    output wire y_ahead,
    output wire [4:0] y_0,
    output wire [4:0] y_1,
    output wire [4:0] y_2,
    output wire [4:0] y_3
);
    wire leaving;
    reg  announced_count;
    reg  read_count;
    wire arriving;
    reg  written_count;
    wire drained;
    wire [4:0] store_write_data_0;
    wire [4:0] store_write_data_2;
    reg  [4:0] store_word_0;
    reg  [4:0] store_word_1;
    reg  [4:0] store_word_2;
    reg  [4:0] store_word_3;
    wire [4:0] odd_out_0;
    wire [4:0] odd_out_1;
    reg  [1:0] arriving_line;  // 2 stages
    reg  [1:0] drained_line;  // 2 stages

    assign y_ahead = leaving;
    assign y_0 = store_word_0;
    assign y_1 = odd_out_0;
    assign y_2 = store_word_2;
    assign y_3 = odd_out_1;
    assign leaving = read_count | (x_ahead & announced_count);
    assign store_write_data_0 = written_count ? store_word_1 : x_0;
    assign store_write_data_2 = written_count ? store_word_3 : x_2;
    assign odd_out_0 = drained ? store_word_1 : x_0;
    assign odd_out_1 = drained ? store_word_3 : x_2;

    always @(posedge clk) if (rst) begin
        announced_count <= 1'b0;
        read_count <= 1'b0;
        arriving_line <= {2{1'b0}};
        written_count <= 1'b0;
    end else if (ce) begin
        announced_count <= x_ahead ? (announced_count + 1'b1) : announced_count;
        read_count <= leaving ? (read_count + 1'b1) : read_count;
        arriving_line <= {arriving_line[0], x_ahead};
        written_count <= arriving ? (written_count + 1'b1) : written_count;
    end
    assign arriving = arriving_line[1];

    always @(posedge clk) if (ce) begin
        drained_line <= {drained_line[0], read_count};
        store_word_0 <= arriving ? store_write_data_0 : store_word_0;
        store_word_1 <= arriving ? x_1 : store_word_1;
        store_word_2 <= arriving ? store_write_data_2 : store_word_2;
        store_word_3 <= arriving ? x_3 : store_word_3;
    end
    assign drained = drained_line[1];
endmodule

// Holds a beat from each input until the core can take it. y_ahead and y_prime lead its data by 2
// cycles, here and all along the chain.
module lcntt_inlet (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire go,
    input  wire a_valid,
    output wire a_ready,
    input  wire [4:0] a_data_0,
    input  wire [4:0] a_data_1,
    input  wire b_valid,
    output wire b_ready,
    input  wire [4:0] b_data_0,
    input  wire [4:0] b_data_1,
    output wire y_ahead,
    output wire [4:0] y_a_0,
    output wire [4:0] y_a_1,
    output wire [4:0] y_b_0,
    output wire [4:0] y_b_1
);
    wire take;
    (* keep = "true" *) reg  enable;
    reg  live;
    wire a_port_tready;
    reg  a_port_full;
    reg  [4:0] a_port_held_0;
    reg  [4:0] a_port_held_1;
    wire b_port_tready;
    reg  b_port_full;
    reg  [4:0] b_port_held_0;
    reg  [4:0] b_port_held_1;
    wire [4:0] a_delayed_0;
    wire [4:0] a_delayed_1;
    wire [4:0] b_delayed_0;
    wire [4:0] b_delayed_1;
    reg  [9:0] a_delayed_0_line;  // 2 stages
    reg  [9:0] a_delayed_1_line;  // 2 stages
    reg  [9:0] b_delayed_0_line;  // 2 stages
    reg  [9:0] b_delayed_1_line;  // 2 stages

    assign a_ready = a_port_tready;
    assign b_ready = b_port_tready;
    assign y_ahead = a_port_full & b_port_full;
    assign y_a_0 = a_delayed_0;
    assign y_a_1 = a_delayed_1;
    assign y_b_0 = b_delayed_0;
    assign y_b_1 = b_delayed_1;
    assign take = y_ahead & enable;
    assign a_port_tready = live & (~a_port_full | take);
    assign b_port_tready = live & (~b_port_full | take);

    (* keep *) always @(posedge clk) if (rst) begin
        enable <= 1'b1;
    end else begin
        enable <= go;
    end

    always @(posedge clk) if (rst) begin
        live <= 1'b0;
        a_port_full <= 1'b0;
        b_port_full <= 1'b0;
    end else if (ce) begin
        live <= 1'b1;
        a_port_full <= a_port_tready ? a_valid : a_port_full;
        b_port_full <= b_port_tready ? b_valid : b_port_full;
    end

    always @(posedge clk) if (ce) begin
        a_port_held_0 <= a_port_tready ? a_data_0 : a_port_held_0;
        a_port_held_1 <= a_port_tready ? a_data_1 : a_port_held_1;
        b_port_held_0 <= b_port_tready ? b_data_0 : b_port_held_0;
        b_port_held_1 <= b_port_tready ? b_data_1 : b_port_held_1;
    end

    always @(posedge clk) if (enable) begin
        a_delayed_0_line <= {a_delayed_0_line[4:0], a_port_held_0};
        a_delayed_1_line <= {a_delayed_1_line[4:0], a_port_held_1};
        b_delayed_0_line <= {b_delayed_0_line[4:0], b_port_held_0};
        b_delayed_1_line <= {b_delayed_1_line[4:0], b_port_held_1};
    end
    assign a_delayed_0 = a_delayed_0_line[9:5];
    assign a_delayed_1 = a_delayed_1_line[9:5];
    assign b_delayed_0 = b_delayed_0_line[9:5];
    assign b_delayed_1 = b_delayed_1_line[9:5];
endmodule

`default_nettype wire
