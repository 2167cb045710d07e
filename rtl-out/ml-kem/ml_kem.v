// ml_kem multiplies two polynomials in Z_q[x]/(x^256 + 1), where q is 3329.
//
// Made by lcntt 0.1.0 with
//   lcntt gen --n 256 --q 3329 --psi 17 --op polymul --method lc --arch iterative --lanes 1 --butterflies 1 --order bit-reversed --reduction shift-add --twiddles rom --target xc7 --name ml_kem --out .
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
// Lane l of beat t is position p = 1 * t + l of its frame, at tdata[16 * l +: 16].
// It holds a plain residue below q, zero-extended.
//
// An input frame has 256 positions. Each holds the coefficient of x^k, where k = p.
//
// An output frame has 256 positions. Each holds the coefficient of x^k, where k = p.
//
// With no stalls, the latency is 3734 cycles from a frame's first input beat to its first output
// beat, and the interval from one frame to the next is 3730.

`default_nettype none

// The inlet, the chain of parts and the outlet. Each part has its own copy of the enable.
module ml_kem (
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
    wire [11:0] a_lane;
    wire [11:0] b_lane;
    wire [11:0] m_lane;
    wire inlet_a_ready;
    wire inlet_b_ready;
    wire inlet_y_ahead;
    wire [11:0] inlet_y_a;
    wire [11:0] inlet_y_b;
    (* keep = "true" *) reg  engine_enable;
    wire engine_y_ahead;
    wire [11:0] engine_y;
    wire engine_result_valid;
    wire outlet_go;
    wire outlet_valid;
    wire outlet_last;
    wire [11:0] outlet_data;

    assign a_lane = s_axis_a_tdata[11:0];

    assign b_lane = s_axis_b_tdata[11:0];

    assign m_axis_tdata = {4'd0, m_lane};

    assign s_axis_a_tready = inlet_a_ready;
    assign s_axis_b_tready = inlet_b_ready;
    assign m_lane = outlet_data;
    assign m_axis_tvalid = outlet_valid;
    assign m_axis_tlast = outlet_last;

    (* keep *) always @(posedge clk) if (rst) begin
        engine_enable <= 1'b1;
    end else begin
        engine_enable <= outlet_go;
    end

    ml_kem_inlet inlet (
        .clk(clk), .rst(rst), .ce(1'b1), .go(outlet_go), .a_valid(s_axis_a_tvalid), .a_ready(inlet_a_ready),
        .a_data(a_lane), .b_valid(s_axis_b_tvalid), .b_ready(inlet_b_ready), .b_data(b_lane), .y_ahead(inlet_y_ahead),
        .y_a(inlet_y_a), .y_b(inlet_y_b)
    );

    ml_kem_engine engine (
        .clk(clk), .rst(rst), .ce(engine_enable), .x_ahead(inlet_y_ahead), .x_0(inlet_y_a), .x_1(inlet_y_b),
        .y_ahead(engine_y_ahead), .y(engine_y), .result_valid(engine_result_valid)
    );

    ml_kem_outlet outlet (
        .clk(clk), .rst(rst), .ce(1'b1), .x_ahead(engine_y_ahead), .x(engine_y), .go(outlet_go), .valid(outlet_valid),
        .ready(m_axis_tready), .last(outlet_last), .data(outlet_data)
    );

    // Left unread on purpose.
    wire unused = &{1'b0, s_axis_a_tdata[15:12], s_axis_b_tdata[15:12], s_axis_a_tlast, s_axis_b_tlast,
        engine_result_valid};
endmodule

// A queue of 8 beats. When it fills, go falls, and the core stalls a cycle later.
module ml_kem_outlet (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [11:0] x,
    output wire go,
    output wire valid,
    input  wire ready,
    output wire last,
    output wire [11:0] data
);
    wire [3:0] level;
    (* keep = "true" *) reg  enable;
    wire arriving;
    reg  [3:0] written_count;
    wire sent_step;
    reg  [7:0] sent_count;
    reg  has_room;
    wire [11:0] queue_data;
    reg  [1:0] arriving_line;  // 2 stages
    reg  [11:0] queue_words [0:7];

    assign go = has_room;
    assign valid = level != 4'd0;
    assign last = valid & (sent_count == 8'd255);
    assign data = valid ? queue_data : 12'd0;
    assign level = written_count - sent_count[3:0];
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
        sent_count <= 8'd0;
        has_room <= 1'b1;
    end else if (ce) begin
        sent_count <= sent_step ? (sent_count + 8'd1) : sent_count;
        has_room <= level < 4'd6;
    end

    always @(posedge clk) if (enable & arriving) queue_words[written_count[2:0]] <= x;

    assign queue_data = queue_words[sent_count[2:0]];
endmodule

// Loads a frame, makes 17 passes over it in place, and unloads it while the next is loaded.
module ml_kem_engine (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire x_ahead,
    input  wire [11:0] x_0,
    input  wire [11:0] x_1,
    output wire y_ahead,
    output wire [11:0] y,
    output wire result_valid
);
    wire [4:0] sequencer_pass;
    wire sequencer_resting;
    wire sequencer_issue;
    wire [8:0] sequencer_count;
    wire sequencer_unloading;
    wire [7:0] sequencer_unload_beat;
    wire sequencer_unload_starts;
    wire [11:0] twiddles_w;
    wire [11:0] banks_top;
    wire [11:0] banks_bottom;
    wire [11:0] banks_unloaded;
    wire [11:0] butterfly_top;
    wire [11:0] butterfly_bottom;
    reg  loading_table;
    wire loading_now;
    reg  crossing_table;
    wire crossing_now;
    reg  inverse_table;
    wire inverse_now;
    reg  halves_table;
    wire halves_now;
    reg  product_table;
    wire product_now;
    reg  forward_table;
    wire forward_now;
    wire second_cross;
    reg  [11:0] u;
    reg  [11:0] v;
    wire results;
    reg  [1:0] loading_now_line;  // 2 stages
    reg  [1:0] crossing_now_line;  // 2 stages
    reg  [2:0] inverse_now_line;  // 3 stages
    reg  [4:0] halves_now_line;  // 5 stages
    reg  [4:0] product_now_line;  // 5 stages
    reg  [10:0] forward_now_line;  // 11 stages
    reg  [1:0] second_cross_line;  // 2 stages
    reg  [12:0] results_line;  // 13 stages

    assign y_ahead = sequencer_unloading;
    assign y = banks_unloaded;
    assign result_valid = results;

    always @(posedge clk) if (ce) begin
        loading_now_line <= {loading_now_line[0], loading_table};
        crossing_now_line <= {crossing_now_line[0], crossing_table};
        inverse_now_line <= {inverse_now_line[1:0], inverse_table};
        halves_now_line <= {halves_now_line[3:0], halves_table};
        product_now_line <= {product_now_line[3:0], product_table};
        forward_now_line <= {forward_now_line[9:0], forward_table};
        second_cross_line <= {second_cross_line[0], sequencer_count[0]};
        u <= (crossing_now & second_cross) ? u : loading_now ? x_0 : banks_top;
        v <= loading_now ? x_1 : banks_bottom;
    end
    assign loading_now = loading_now_line[1];
    assign crossing_now = crossing_now_line[1];
    assign inverse_now = inverse_now_line[2];
    assign halves_now = halves_now_line[4];
    assign product_now = product_now_line[4];
    assign forward_now = forward_now_line[10];
    assign second_cross = second_cross_line[1];

    always @(posedge clk) if (rst) begin
        results_line <= {13{1'b0}};
    end else if (ce) begin
        results_line <= {results_line[11:0], sequencer_issue};
    end
    assign results = results_line[12];

    always @(*) case (sequencer_pass)
        5'd0: loading_table = 1'b1;
        default: loading_table = 1'b0;
    endcase

    always @(*) case (sequencer_pass)
        5'd8: crossing_table = 1'b1;
        default: crossing_table = 1'b0;
    endcase

    always @(*) case (sequencer_pass)
        5'd0, 5'd1, 5'd2, 5'd3, 5'd4, 5'd5, 5'd6, 5'd7, 5'd8, 5'd9, 5'd10: inverse_table = 1'b0;
        default: inverse_table = 1'b1;
    endcase

    always @(*) case (sequencer_pass)
        5'd0, 5'd1, 5'd2, 5'd3, 5'd4, 5'd5, 5'd6, 5'd7, 5'd8, 5'd9, 5'd10: halves_table = 1'b0;
        default: halves_table = 1'b1;
    endcase

    always @(*) case (sequencer_pass)
        5'd8: product_table = 1'b1;
        default: product_table = 1'b0;
    endcase

    always @(*) case (sequencer_pass)
        5'd1, 5'd2, 5'd3, 5'd4, 5'd5, 5'd6, 5'd7, 5'd9, 5'd10: forward_table = 1'b1;
        default: forward_table = 1'b0;
    endcase

    ml_kem_sequencer sequencer (
        .clk(clk), .rst(rst), .ce(ce), .arriving(x_ahead), .pass(sequencer_pass), .resting(sequencer_resting),
        .issue(sequencer_issue), .count(sequencer_count), .unloading(sequencer_unloading),
        .unload_beat(sequencer_unload_beat), .unload_starts(sequencer_unload_starts)
    );

    ml_kem_twiddles twiddles (
        .clk(clk), .ce(ce), .pass(sequencer_pass), .resting(sequencer_resting), .issue(sequencer_issue),
        .count(sequencer_count), .w(twiddles_w)
    );

    ml_kem_banks banks (
        .clk(clk), .ce(ce), .pass(sequencer_pass), .issue(sequencer_issue), .count(sequencer_count),
        .unloading(sequencer_unloading), .unload_beat(sequencer_unload_beat), .new_top(butterfly_top),
        .new_bottom(butterfly_bottom), .top(banks_top), .bottom(banks_bottom), .unloaded(banks_unloaded)
    );

    ml_kem_butterfly butterfly (
        .clk(clk), .ce(ce), .inverse(inverse_now), .halves(halves_now), .product(product_now), .forward(forward_now),
        .u(u), .v(v), .w(twiddles_w), .top(butterfly_top), .bottom(butterfly_bottom)
    );

    // Left unread on purpose.
    wire unused = &{1'b0, sequencer_unload_starts};
endmodule

// With forward, top = u + w * v and bottom = u - w * v. With inverse, top = u + v and bottom = w *
// (v - u), both over 2 with halves. With neither, top = u and bottom = w * v, or u * v with
// product. It takes 10 cycles.
module ml_kem_butterfly (
    input  wire clk,
    input  wire ce,
    input  wire inverse,
    input  wire halves,
    input  wire product,
    input  wire forward,
    input  wire [11:0] u,
    input  wire [11:0] v,
    input  wire [11:0] w,
    output wire [11:0] top,
    output wire [11:0] bottom
);
    wire [11:0] add_before_z;
    wire [11:0] sub_before_z;
    wire [11:0] halve_sum_z;
    wire [11:0] halve_difference_z;
    wire [11:0] mul_z;
    wire [11:0] sum_held;
    wire [11:0] add_after_z;
    wire [11:0] sub_after_z;
    reg  [71:0] sum_held_line;  // 6 stages

    assign top = add_after_z;
    assign bottom = sub_after_z;

    always @(posedge clk) if (ce) begin
        sum_held_line <= {sum_held_line[59:0], halve_sum_z};
    end
    assign sum_held = sum_held_line[71:60];

    ml_kem_mod_add add_before (
        .clk(clk), .ce(ce), .x(u), .y(inverse ? v : u), .z(add_before_z)
    );

    ml_kem_mod_sub sub_before (
        .clk(clk), .ce(ce), .x(v), .y(inverse ? u : 12'd0), .z(sub_before_z)
    );

    ml_kem_halve halve_sum (
        .x(add_before_z), .z(halve_sum_z)
    );

    ml_kem_halve halve_difference (
        .x(sub_before_z), .z(halve_difference_z)
    );

    ml_kem_mod_mul mul (
        .clk(clk), .ce(ce), .x(halves ? halve_difference_z : sub_before_z), .y(product ? halve_sum_z : w), .z(mul_z)
    );

    ml_kem_mod_add add_after (
        .clk(clk), .ce(ce), .x(sum_held), .y(forward ? mul_z : 12'd0), .z(add_after_z)
    );

    ml_kem_mod_sub sub_after (
        .clk(clk), .ce(ce), .x(forward ? sum_held : mul_z), .y(forward ? mul_z : 12'd0), .z(sub_after_z)
    );
endmodule

// z = x * y / 2^12 modulo q, after 6 cycles.
module ml_kem_mod_mul (
    input  wire clk,
    input  wire ce,
    input  wire [11:0] x,
    input  wire [11:0] y,
    output wire [11:0] z
);
    wire [23:0] multiply_result;
    wire [11:0] reduce_z;

    assign z = reduce_z;

    ml_kem_multiply multiply (
        .clk(clk), .ce(ce), .x(x), .y(y), .result(multiply_result)
    );

    ml_kem_montgomery reduce (
        .clk(clk), .ce(ce), .x(multiply_result), .z(reduce_z)
    );
endmodule

// z = x / 2^12 modulo q for x up to (q - 1)^2, after 4 cycles. Each word subtracts the multiple of
// q that clears the low bits (8, then 4), which leaves a value between -q and q.
module ml_kem_montgomery (
    input  wire clk,
    input  wire ce,
    input  wire [23:0] x,
    output wire [11:0] z
);
    reg  [10:0] word_0_step_adder_0_sum;
    reg  [16:0] word_0_step_adder_1_sum;
    reg  [16:0] word_0_step_adder_2_sum;
    reg  [7:0] word_1_step_term_multiple;
    reg  [12:0] word_1_step_adder_sum;
    reg  [11:0] correct_result;

    assign z = correct_result;

    always @(posedge clk) if (ce) begin
        word_0_step_adder_0_sum <= {1'b0, x[7:0], 2'd0} - {3'd0, x[7:0]};
        word_0_step_adder_1_sum <= {{1'b0, x[23:12]} - {5'd0, x[7:0]}, x[11:8]};
        word_0_step_adder_2_sum <= {{6{word_0_step_adder_0_sum[10]}},
        word_0_step_adder_0_sum} + word_0_step_adder_1_sum;
        word_1_step_adder_sum <= {word_0_step_adder_2_sum[16:8] - {1'b0, word_1_step_term_multiple},
        word_0_step_adder_2_sum[7:4]};
        correct_result <= word_1_step_adder_sum[11:0] + (word_1_step_adder_sum[12] ? 12'd3329 : 12'd0);
    end

    always @(*) case (word_0_step_adder_2_sum[3:0])
        4'd0: word_1_step_term_multiple = 8'd0;
        4'd1: word_1_step_term_multiple = 8'd13;
        4'd2: word_1_step_term_multiple = 8'd26;
        4'd3: word_1_step_term_multiple = 8'd39;
        4'd4: word_1_step_term_multiple = 8'd52;
        4'd5: word_1_step_term_multiple = 8'd65;
        4'd6: word_1_step_term_multiple = 8'd78;
        4'd7: word_1_step_term_multiple = 8'd91;
        4'd8: word_1_step_term_multiple = 8'd104;
        4'd9: word_1_step_term_multiple = 8'd117;
        4'd10: word_1_step_term_multiple = 8'd130;
        4'd11: word_1_step_term_multiple = 8'd143;
        4'd12: word_1_step_term_multiple = 8'd156;
        4'd13: word_1_step_term_multiple = 8'd169;
        4'd14: word_1_step_term_multiple = 8'd182;
        default: word_1_step_term_multiple = 8'd195;
    endcase
endmodule

// result = x * y in 1 DSP blocks, after 2 cycles.
module ml_kem_multiply (
    input  wire clk,
    input  wire ce,
    input  wire [11:0] x,
    input  wire [11:0] y,
    output wire [23:0] result
);
    reg  [11:0] x_held;
    reg  [11:0] y_held;
    reg  [23:0] term_product;

    assign result = term_product;

    always @(posedge clk) if (ce) begin
        x_held <= x;
        y_held <= y;
        term_product <= {12'd0, x_held} * {12'd0, y_held};
    end
endmodule

// z = x / 2 modulo q: a shift, and (q + 1) / 2 more if x is odd.
module ml_kem_halve (
    input  wire [11:0] x,
    output wire [11:0] z
);
    assign z = {1'b0, x[11:1]} + {1'b0, x[0] ? 11'd1665 : 11'd0};
endmodule

// z = x - y modulo q, after 2 cycles.
module ml_kem_mod_sub (
    input  wire clk,
    input  wire ce,
    input  wire [11:0] x,
    input  wire [11:0] y,
    output wire [11:0] z
);
    reg  [12:0] rough;
    reg  [11:0] correct_result;

    assign z = correct_result;

    always @(posedge clk) if (ce) begin
        rough <= {1'b0, x} - {1'b0, y};
        correct_result <= rough[11:0] + (rough[12] ? 12'd3329 : 12'd0);
    end
endmodule

// z = x + y modulo q, after 2 cycles.
module ml_kem_mod_add (
    input  wire clk,
    input  wire ce,
    input  wire [11:0] x,
    input  wire [11:0] y,
    output wire [11:0] z
);
    reg  [12:0] rough;
    reg  [11:0] correct_result;

    assign z = correct_result;

    always @(posedge clk) if (ce) begin
        rough <= {1'b0, x} + {1'b0, y};
        correct_result <= rough[11:0] - ((rough < 13'd3329) ? 12'd0 : 12'd3329);
    end
endmodule

// Two banks of 256 rows. They give a top and a bottom row 2 cycles after its issue, and take the
// new ones after 13.
module ml_kem_banks (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] pass,
    input  wire issue,
    input  wire [8:0] count,
    input  wire unloading,
    input  wire [7:0] unload_beat,
    input  wire [11:0] new_top,
    input  wire [11:0] new_bottom,
    output wire [11:0] top,
    output wire [11:0] bottom,
    output wire [11:0] unloaded
);
    wire [7:0] addresses_read_even;
    wire [7:0] addresses_read_odd;
    wire addresses_read_is_odd;
    wire [7:0] addresses_write_even;
    wire [7:0] addresses_write_odd;
    wire addresses_write_is_odd;
    wire addresses_writes_even;
    wire addresses_writes_odd;
    wire [11:0] even_write_data;
    reg  [11:0] even_ram_data;
    wire [11:0] odd_write_data;
    reg  [11:0] odd_ram_data;
    wire [11:0] read_x_0;
    // A word of even_ram_words that is read as it is written is never used.
    (* ram_style = "block", no_rw_check *) reg  [11:0] even_ram_words [0:255];
    // A word of odd_ram_words that is read as it is written is never used.
    (* ram_style = "block", no_rw_check *) reg  [11:0] odd_ram_words [0:255];

    assign top = read_x_0;
    assign bottom = unloaded;
    assign unloaded = addresses_read_is_odd ? odd_ram_data : even_ram_data;
    assign even_write_data = addresses_write_is_odd ? new_top : new_bottom;
    assign odd_write_data = addresses_write_is_odd ? new_bottom : new_top;
    assign read_x_0 = addresses_read_is_odd ? even_ram_data : odd_ram_data;

    always @(posedge clk) if (ce & addresses_writes_even) even_ram_words[addresses_write_even] <= even_write_data;

    always @(posedge clk) if (ce) even_ram_data <= even_ram_words[addresses_read_even];

    always @(posedge clk) if (ce & addresses_writes_odd) odd_ram_words[addresses_write_odd] <= odd_write_data;

    always @(posedge clk) if (ce) odd_ram_data <= odd_ram_words[addresses_read_odd];

    ml_kem_addresses addresses (
        .clk(clk), .ce(ce), .pass(pass), .issue(issue), .count(count), .unloading(unloading),
        .unload_beat(unload_beat), .read_even(addresses_read_even), .read_odd(addresses_read_odd),
        .read_is_odd(addresses_read_is_odd), .write_even(addresses_write_even), .write_odd(addresses_write_odd),
        .write_is_odd(addresses_write_is_odd), .writes_even(addresses_writes_even), .writes_odd(addresses_writes_odd)
    );
endmodule

// Finds a row and its partner in the two banks: a row is in the odd bank if it has an odd number of
// bits set.
module ml_kem_addresses (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] pass,
    input  wire issue,
    input  wire [8:0] count,
    input  wire unloading,
    input  wire [7:0] unload_beat,
    output wire [7:0] read_even,
    output wire [7:0] read_odd,
    output wire read_is_odd,
    output wire [7:0] write_even,
    output wire [7:0] write_odd,
    output wire write_is_odd,
    output wire writes_even,
    output wire writes_odd
);
    wire [8:0] bottom;
    wire [8:0] read_row;
    wire [8:0] write_row;
    reg  [8:0] pair_table;
    reg  [1:0] cleared_table;
    reg  crossing_table;
    reg  writes_top_table;
    wire source_is_odd;
    reg  [7:0] source_even;
    reg  [7:0] source_odd;
    wire target_is_odd;
    wire [7:0] target_even;
    wire [7:0] target_odd;
    wire read_parity;
    wire write_parity;
    wire even_strobe;
    wire odd_strobe;
    reg  [103:0] target_even_line;  // 13 stages
    reg  [103:0] target_odd_line;  // 13 stages
    reg  [1:0] read_parity_line;  // 2 stages
    reg  [12:0] write_parity_line;  // 13 stages
    reg  [12:0] even_strobe_line;  // 13 stages
    reg  [12:0] odd_strobe_line;  // 13 stages

    assign read_even = source_even;
    assign read_odd = source_odd;
    assign read_is_odd = read_parity;
    assign write_even = target_even;
    assign write_odd = target_odd;
    assign write_is_odd = write_parity;
    assign writes_even = even_strobe;
    assign writes_odd = odd_strobe;
    assign bottom = count & ~{7'd0, cleared_table};
    assign read_row = unloading ? {unload_beat, 1'b0} : crossing_table ? ((bottom ^ {7'd0, bottom[0],
        1'b0}) | 9'd1) : bottom;
    assign write_row = crossing_table ? {bottom[8:2], bottom[0], bottom[1]} : bottom;
    assign source_is_odd = read_row[0] ^ read_row[1] ^ read_row[2] ^ read_row[3] ^ read_row[4] ^ read_row[5] ^ read_row[6] ^ read_row[7] ^ read_row[8];
    assign target_is_odd = write_row[0] ^ write_row[1] ^ write_row[2] ^ write_row[3] ^ write_row[4] ^ write_row[5] ^ write_row[6] ^ write_row[7] ^ write_row[8];

    always @(posedge clk) if (ce) begin
        source_even <= read_row[8:1] ^ (source_is_odd ? pair_table[8:1] : 8'd0);
        source_odd <= read_row[8:1] ^ (source_is_odd ? 8'd0 : pair_table[8:1]);
        target_even_line <= {target_even_line[95:0], write_row[8:1] ^ (target_is_odd ? pair_table[8:1] : 8'd0)};
        target_odd_line <= {target_odd_line[95:0], write_row[8:1] ^ (target_is_odd ? 8'd0 : pair_table[8:1])};
        read_parity_line <= {read_parity_line[0], source_is_odd};
        write_parity_line <= {write_parity_line[11:0], target_is_odd};
        even_strobe_line <= {even_strobe_line[11:0], issue & (writes_top_table | ~target_is_odd)};
        odd_strobe_line <= {odd_strobe_line[11:0], issue & (writes_top_table | target_is_odd)};
    end
    assign target_even = target_even_line[103:96];
    assign target_odd = target_odd_line[103:96];
    assign read_parity = read_parity_line[1];
    assign write_parity = write_parity_line[12];
    assign even_strobe = even_strobe_line[12];
    assign odd_strobe = odd_strobe_line[12];

    always @(*) case (pass)
        5'd0, 5'd8, 5'd9, 5'd10: pair_table = 9'd1;
        5'd2, 5'd16: pair_table = 9'd128;
        5'd3, 5'd15: pair_table = 9'd64;
        5'd4, 5'd14: pair_table = 9'd32;
        5'd5, 5'd13: pair_table = 9'd16;
        5'd6, 5'd12: pair_table = 9'd8;
        5'd7, 5'd11: pair_table = 9'd4;
        default: pair_table = 9'd256;
    endcase

    always @(*) case (pass)
        5'd0, 5'd1, 5'd2, 5'd3, 5'd4, 5'd5, 5'd6, 5'd7, 5'd8, 5'd10: cleared_table = 2'd0;
        5'd9: cleared_table = 2'd2;
        default: cleared_table = 2'd1;
    endcase

    always @(*) case (pass)
        5'd8: crossing_table = 1'b1;
        default: crossing_table = 1'b0;
    endcase

    always @(*) case (pass)
        5'd8: writes_top_table = 1'b0;
        default: writes_top_table = 1'b1;
    endcase

    // Left unread on purpose.
    wire unused = &{1'b0, pair_table[0]};
endmodule

// Gives each butterfly its constant, a table's entry, 5 cycles after a row is issued.
module ml_kem_twiddles (
    input  wire clk,
    input  wire ce,
    input  wire [4:0] pass,
    input  wire resting,
    input  wire issue,
    input  wire [8:0] count,
    output wire [11:0] w
);
    wire [8:0] main_stride;
    reg  [8:0] main_start;
    reg  [8:0] main_step_bits_table;
    reg  main_backwards_table;
    reg  [8:0] main_place;
    wire [8:0] main_address;
    reg  [11:0] main_table_rom_data;
    reg  [35:0] main_address_line;  // 4 stages
    reg  [11:0] main_table_rom_words [0:256];

    assign w = main_table_rom_data;
    assign main_stride = main_backwards_table ? 9'd511 : 9'd1;

    always @(posedge clk) if (ce) begin
        main_place <= resting ? main_start : (issue & ((main_step_bits_table & ~count) == 9'd0)) ? (main_place + main_stride) : main_place;
        main_address_line <= {main_address_line[26:0], main_place};
    end
    assign main_address = main_address_line[35:27];

    always @(*) case (pass)
        5'd0: main_start = 9'd254;
        5'd2: main_start = 9'd252;
        5'd3: main_start = 9'd248;
        5'd4: main_start = 9'd240;
        5'd5: main_start = 9'd224;
        5'd6: main_start = 9'd192;
        5'd7: main_start = 9'd128;
        5'd8, 5'd9: main_start = 9'd0;
        5'd10: main_start = 9'd256;
        5'd11: main_start = 9'd191;
        5'd12: main_start = 9'd223;
        5'd13: main_start = 9'd239;
        5'd14: main_start = 9'd247;
        5'd15: main_start = 9'd251;
        5'd16: main_start = 9'd253;
        default: main_start = 9'd255;
    endcase

    always @(*) case (pass)
        5'd2, 5'd16: main_step_bits_table = 9'd255;
        5'd3, 5'd15: main_step_bits_table = 9'd127;
        5'd4, 5'd14: main_step_bits_table = 9'd63;
        5'd5, 5'd13: main_step_bits_table = 9'd31;
        5'd6, 5'd12: main_step_bits_table = 9'd15;
        5'd7, 5'd11: main_step_bits_table = 9'd7;
        5'd8: main_step_bits_table = 9'd0;
        5'd9: main_step_bits_table = 9'd3;
        default: main_step_bits_table = 9'd511;
    endcase

    always @(*) case (pass)
        5'd11, 5'd12, 5'd13, 5'd14, 5'd15, 5'd16: main_backwards_table = 1'b1;
        default: main_backwards_table = 1'b0;
    endcase

    initial begin main_table_rom_words[0] = 12'd3052; main_table_rom_words[1] = 12'd277; main_table_rom_words[2] = 12'd443; main_table_rom_words[3] = 12'd2886; end
    initial begin main_table_rom_words[4] = 12'd1075; main_table_rom_words[5] = 12'd2254; main_table_rom_words[6] = 12'd1093; main_table_rom_words[7] = 12'd2236; end
    initial begin main_table_rom_words[8] = 12'd546; main_table_rom_words[9] = 12'd2783; main_table_rom_words[10] = 12'd1927; main_table_rom_words[11] = 12'd1402; end
    initial begin main_table_rom_words[12] = 12'd513; main_table_rom_words[13] = 12'd2816; main_table_rom_words[14] = 12'd1463; main_table_rom_words[15] = 12'd1866; end
    initial begin main_table_rom_words[16] = 12'd2107; main_table_rom_words[17] = 12'd1222; main_table_rom_words[18] = 12'd1077; main_table_rom_words[19] = 12'd2252; end
    initial begin main_table_rom_words[20] = 12'd3132; main_table_rom_words[21] = 12'd197; main_table_rom_words[22] = 12'd2274; main_table_rom_words[23] = 12'd1055; end
    initial begin main_table_rom_words[24] = 12'd606; main_table_rom_words[25] = 12'd2723; main_table_rom_words[26] = 12'd2468; main_table_rom_words[27] = 12'd861; end
    initial begin main_table_rom_words[28] = 12'd2179; main_table_rom_words[29] = 12'd1150; main_table_rom_words[30] = 12'd2392; main_table_rom_words[31] = 12'd937; end
    initial begin main_table_rom_words[32] = 12'd1233; main_table_rom_words[33] = 12'd2096; main_table_rom_words[34] = 12'd1297; main_table_rom_words[35] = 12'd2032; end
    initial begin main_table_rom_words[36] = 12'd1945; main_table_rom_words[37] = 12'd1384; main_table_rom_words[38] = 12'd615; main_table_rom_words[39] = 12'd2714; end
    initial begin main_table_rom_words[40] = 12'd1824; main_table_rom_words[41] = 12'd1505; main_table_rom_words[42] = 12'd1133; main_table_rom_words[43] = 12'd2196; end
    initial begin main_table_rom_words[44] = 12'd2043; main_table_rom_words[45] = 12'd1286; main_table_rom_words[46] = 12'd278; main_table_rom_words[47] = 12'd3051; end
    initial begin main_table_rom_words[48] = 12'd1149; main_table_rom_words[49] = 12'd2180; main_table_rom_words[50] = 12'd2537; main_table_rom_words[51] = 12'd792; end
    initial begin main_table_rom_words[52] = 12'd1610; main_table_rom_words[53] = 12'd1719; main_table_rom_words[54] = 12'd646; main_table_rom_words[55] = 12'd2683; end
    initial begin main_table_rom_words[56] = 12'd2939; main_table_rom_words[57] = 12'd390; main_table_rom_words[58] = 12'd1477; main_table_rom_words[59] = 12'd1852; end
    initial begin main_table_rom_words[60] = 12'd2487; main_table_rom_words[61] = 12'd842; main_table_rom_words[62] = 12'd2284; main_table_rom_words[63] = 12'd1045; end
    initial begin main_table_rom_words[64] = 12'd3172; main_table_rom_words[65] = 12'd157; main_table_rom_words[66] = 12'd1525; main_table_rom_words[67] = 12'd1804; end
    initial begin main_table_rom_words[68] = 12'd1078; main_table_rom_words[69] = 12'd2251; main_table_rom_words[70] = 12'd2951; main_table_rom_words[71] = 12'd378; end
    initial begin main_table_rom_words[72] = 12'd1331; main_table_rom_words[73] = 12'd1998; main_table_rom_words[74] = 12'd960; main_table_rom_words[75] = 12'd2369; end
    initial begin main_table_rom_words[76] = 12'd1781; main_table_rom_words[77] = 12'd1548; main_table_rom_words[78] = 12'd24; main_table_rom_words[79] = 12'd3305; end
    initial begin main_table_rom_words[80] = 12'd3045; main_table_rom_words[81] = 12'd284; main_table_rom_words[82] = 12'd1656; main_table_rom_words[83] = 12'd1673; end
    initial begin main_table_rom_words[84] = 12'd2989; main_table_rom_words[85] = 12'd340; main_table_rom_words[86] = 12'd1373; main_table_rom_words[87] = 12'd1956; end
    initial begin main_table_rom_words[88] = 12'd2026; main_table_rom_words[89] = 12'd1303; main_table_rom_words[90] = 12'd846; main_table_rom_words[91] = 12'd2483; end
    initial begin main_table_rom_words[92] = 12'd550; main_table_rom_words[93] = 12'd2779; main_table_rom_words[94] = 12'd2185; main_table_rom_words[95] = 12'd1144; end
    initial begin main_table_rom_words[96] = 12'd134; main_table_rom_words[97] = 12'd3195; main_table_rom_words[98] = 12'd1985; main_table_rom_words[99] = 12'd1344; end
    initial begin main_table_rom_words[100] = 12'd2833; main_table_rom_words[101] = 12'd496; main_table_rom_words[102] = 12'd1298; main_table_rom_words[103] = 12'd2031; end
    initial begin main_table_rom_words[104] = 12'd1154; main_table_rom_words[105] = 12'd2175; main_table_rom_words[106] = 12'd1195; main_table_rom_words[107] = 12'd2134; end
    initial begin main_table_rom_words[108] = 12'd1194; main_table_rom_words[109] = 12'd2135; main_table_rom_words[110] = 12'd446; main_table_rom_words[111] = 12'd2883; end
    initial begin main_table_rom_words[112] = 12'd2490; main_table_rom_words[113] = 12'd839; main_table_rom_words[114] = 12'd813; main_table_rom_words[115] = 12'd2516; end
    initial begin main_table_rom_words[116] = 12'd2559; main_table_rom_words[117] = 12'd770; main_table_rom_words[118] = 12'd270; main_table_rom_words[119] = 12'd3059; end
    initial begin main_table_rom_words[120] = 12'd476; main_table_rom_words[121] = 12'd2853; main_table_rom_words[122] = 12'd741; main_table_rom_words[123] = 12'd2588; end
    initial begin main_table_rom_words[124] = 12'd3008; main_table_rom_words[125] = 12'd321; main_table_rom_words[126] = 12'd934; main_table_rom_words[127] = 12'd2395; end
    initial begin main_table_rom_words[128] = 12'd3052; main_table_rom_words[129] = 12'd443; main_table_rom_words[130] = 12'd1075; main_table_rom_words[131] = 12'd1093; end
    initial begin main_table_rom_words[132] = 12'd546; main_table_rom_words[133] = 12'd1927; main_table_rom_words[134] = 12'd513; main_table_rom_words[135] = 12'd1463; end
    initial begin main_table_rom_words[136] = 12'd2107; main_table_rom_words[137] = 12'd1077; main_table_rom_words[138] = 12'd3132; main_table_rom_words[139] = 12'd2274; end
    initial begin main_table_rom_words[140] = 12'd606; main_table_rom_words[141] = 12'd2468; main_table_rom_words[142] = 12'd2179; main_table_rom_words[143] = 12'd2392; end
    initial begin main_table_rom_words[144] = 12'd1233; main_table_rom_words[145] = 12'd1297; main_table_rom_words[146] = 12'd1945; main_table_rom_words[147] = 12'd615; end
    initial begin main_table_rom_words[148] = 12'd1824; main_table_rom_words[149] = 12'd1133; main_table_rom_words[150] = 12'd2043; main_table_rom_words[151] = 12'd278; end
    initial begin main_table_rom_words[152] = 12'd1149; main_table_rom_words[153] = 12'd2537; main_table_rom_words[154] = 12'd1610; main_table_rom_words[155] = 12'd646; end
    initial begin main_table_rom_words[156] = 12'd2939; main_table_rom_words[157] = 12'd1477; main_table_rom_words[158] = 12'd2487; main_table_rom_words[159] = 12'd2284; end
    initial begin main_table_rom_words[160] = 12'd3172; main_table_rom_words[161] = 12'd1525; main_table_rom_words[162] = 12'd1078; main_table_rom_words[163] = 12'd2951; end
    initial begin main_table_rom_words[164] = 12'd1331; main_table_rom_words[165] = 12'd960; main_table_rom_words[166] = 12'd1781; main_table_rom_words[167] = 12'd24; end
    initial begin main_table_rom_words[168] = 12'd3045; main_table_rom_words[169] = 12'd1656; main_table_rom_words[170] = 12'd2989; main_table_rom_words[171] = 12'd1373; end
    initial begin main_table_rom_words[172] = 12'd2026; main_table_rom_words[173] = 12'd846; main_table_rom_words[174] = 12'd550; main_table_rom_words[175] = 12'd2185; end
    initial begin main_table_rom_words[176] = 12'd134; main_table_rom_words[177] = 12'd1985; main_table_rom_words[178] = 12'd2833; main_table_rom_words[179] = 12'd1298; end
    initial begin main_table_rom_words[180] = 12'd1154; main_table_rom_words[181] = 12'd1195; main_table_rom_words[182] = 12'd1194; main_table_rom_words[183] = 12'd446; end
    initial begin main_table_rom_words[184] = 12'd2490; main_table_rom_words[185] = 12'd813; main_table_rom_words[186] = 12'd2559; main_table_rom_words[187] = 12'd270; end
    initial begin main_table_rom_words[188] = 12'd476; main_table_rom_words[189] = 12'd741; main_table_rom_words[190] = 12'd3008; main_table_rom_words[191] = 12'd934; end
    initial begin main_table_rom_words[192] = 12'd1949; main_table_rom_words[193] = 12'd873; main_table_rom_words[194] = 12'd1630; main_table_rom_words[195] = 12'd1936; end
    initial begin main_table_rom_words[196] = 12'd2624; main_table_rom_words[197] = 12'd2798; main_table_rom_words[198] = 12'd2063; main_table_rom_words[199] = 12'd1568; end
    initial begin main_table_rom_words[200] = 12'd2529; main_table_rom_words[201] = 12'd1664; main_table_rom_words[202] = 12'd3309; main_table_rom_words[203] = 12'd2039; end
    initial begin main_table_rom_words[204] = 12'd315; main_table_rom_words[205] = 12'd2008; main_table_rom_words[206] = 12'd424; main_table_rom_words[207] = 12'd716; end
    initial begin main_table_rom_words[208] = 12'd987; main_table_rom_words[209] = 12'd2075; main_table_rom_words[210] = 12'd3104; main_table_rom_words[211] = 12'd468; end
    initial begin main_table_rom_words[212] = 12'd1047; main_table_rom_words[213] = 12'd2616; main_table_rom_words[214] = 12'd1441; main_table_rom_words[215] = 12'd1397; end
    initial begin main_table_rom_words[216] = 12'd2888; main_table_rom_words[217] = 12'd3181; main_table_rom_words[218] = 12'd738; main_table_rom_words[219] = 12'd995; end
    initial begin main_table_rom_words[220] = 12'd28; main_table_rom_words[221] = 12'd1806; main_table_rom_words[222] = 12'd2331; main_table_rom_words[223] = 12'd2209; end
    initial begin main_table_rom_words[224] = 12'd660; main_table_rom_words[225] = 12'd2622; main_table_rom_words[226] = 12'd1681; main_table_rom_words[227] = 12'd232; end
    initial begin main_table_rom_words[228] = 12'd2653; main_table_rom_words[229] = 12'd3004; main_table_rom_words[230] = 12'd316; main_table_rom_words[231] = 12'd408; end
    initial begin main_table_rom_words[232] = 12'd1830; main_table_rom_words[233] = 12'd1520; main_table_rom_words[234] = 12'd878; main_table_rom_words[235] = 12'd38; end
    initial begin main_table_rom_words[236] = 12'd1152; main_table_rom_words[237] = 12'd1066; main_table_rom_words[238] = 12'd2692; main_table_rom_words[239] = 12'd526; end
    initial begin main_table_rom_words[240] = 12'd2278; main_table_rom_words[241] = 12'd455; main_table_rom_words[242] = 12'd1555; main_table_rom_words[243] = 12'd2092; end
    initial begin main_table_rom_words[244] = 12'd2973; main_table_rom_words[245] = 12'd341; main_table_rom_words[246] = 12'd324; main_table_rom_words[247] = 12'd924; end
    initial begin main_table_rom_words[248] = 12'd2382; main_table_rom_words[249] = 12'd505; main_table_rom_words[250] = 12'd226; main_table_rom_words[251] = 12'd1261; end
    initial begin main_table_rom_words[252] = 12'd1434; main_table_rom_words[253] = 12'd2610; main_table_rom_words[254] = 12'd2385; main_table_rom_words[255] = 12'd1201; end
    initial begin main_table_rom_words[256] = 12'd767; end

    always @(posedge clk) if (ce) main_table_rom_data <= main_table_rom_words[main_address];
endmodule

// Counts through the rows of each pass: (0) load, (1) ntt stage 0, (2) ntt stage 1, (3) ntt stage
// 2, (4) ntt stage 3, (5) ntt stage 4, (6) ntt stage 5, (7) ntt stage 6, (8) cross, (9) pointwise
// product, (10) pointwise product, (11) intt stage 0, (12) intt stage 1, (13) intt stage 2, (14)
// intt stage 3, (15) intt stage 4, (16) intt stage 5, (17) intt stage 6. Unloading runs beside the
// next load.
module ml_kem_sequencer (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire arriving,
    output wire [4:0] pass,
    output wire resting,
    output wire issue,
    output wire [8:0] count,
    output wire unloading,
    output wire [7:0] unload_beat,
    output wire unload_starts
);
    wire ends_pass;
    wire resumes;
    reg  [8:0] skipped;
    reg  loading_table;
    reg  [4:0] pass_number;
    reg  [8:0] row_number;
    reg  running;
    reg  finished;
    reg  unload_busy;
    wire unload_beat_last;
    reg  [7:0] unload_beat_count;

    assign pass = pass_number;
    assign resting = ~running;
    assign issue = running & (arriving | ~loading_table);
    assign count = row_number;
    assign unloading = unload_busy;
    assign unload_beat = unload_beat_count;
    assign unload_starts = finished & resumes;
    assign ends_pass = issue & (count == 9'd511);
    assign resumes = ~running;
    assign unload_beat_last = unload_beat_count == 8'd255;

    always @(posedge clk) if (rst) begin
        pass_number <= 5'd0;
        running <= 1'b0;
        finished <= 1'b0;
        unload_busy <= 1'b0;
        unload_beat_count <= 8'd0;
    end else if (ce) begin
        pass_number <= ends_pass ? ((pass_number == 5'd17) ? 5'd0 : (pass_number + 5'd1)) : pass_number;
        running <= resumes | (running & ~ends_pass);
        finished <= ends_pass ? ((pass_number == 5'd17) ? 1'b1 : (finished & ~resumes)) : (finished & ~resumes);
        unload_busy <= unload_starts | (unload_busy & ~unload_beat_last);
        unload_beat_count <= unload_busy ? (unload_beat_count + 8'd1) : unload_beat_count;
    end

    always @(posedge clk) if (ce) begin
        row_number <= (issue | ~running) ? ((running ? (row_number + 9'd1) : 9'd0) | skipped) : row_number;
    end

    always @(*) case (pass_number)
        5'd0: skipped = 9'd1;
        5'd1: skipped = 9'd256;
        5'd2: skipped = 9'd128;
        5'd3: skipped = 9'd64;
        5'd4: skipped = 9'd32;
        5'd5: skipped = 9'd16;
        5'd6: skipped = 9'd8;
        5'd7: skipped = 9'd4;
        5'd8: skipped = 9'd0;
        5'd9, 5'd10: skipped = 9'd3;
        5'd11: skipped = 9'd5;
        5'd12: skipped = 9'd9;
        5'd13: skipped = 9'd17;
        5'd14: skipped = 9'd33;
        5'd15: skipped = 9'd65;
        5'd16: skipped = 9'd129;
        default: skipped = 9'd257;
    endcase

    always @(*) case (pass_number)
        5'd0: loading_table = 1'b1;
        default: loading_table = 1'b0;
    endcase
endmodule

// Holds a beat from each input until the core can take it. y_ahead and y_prime lead its data by 2
// cycles, here and all along the chain.
module ml_kem_inlet (
    input  wire clk,
    input  wire rst,
    input  wire ce,
    input  wire go,
    input  wire a_valid,
    output wire a_ready,
    input  wire [11:0] a_data,
    input  wire b_valid,
    output wire b_ready,
    input  wire [11:0] b_data,
    output wire y_ahead,
    output wire [11:0] y_a,
    output wire [11:0] y_b
);
    wire take;
    (* keep = "true" *) reg  enable;
    reg  live;
    wire a_port_tready;
    reg  a_port_full;
    reg  [11:0] a_port_held;
    wire b_port_tready;
    reg  b_port_full;
    reg  [11:0] b_port_held;
    wire [11:0] admission_pause;
    reg  [11:0] admission_timer;
    reg  admission_open;
    wire beat_last;
    reg  [7:0] beat_count;
    wire [11:0] a_delayed;
    wire [11:0] b_delayed;
    reg  [23:0] a_delayed_line;  // 2 stages
    reg  [23:0] b_delayed_line;  // 2 stages

    assign a_ready = a_port_tready;
    assign b_ready = b_port_tready;
    assign y_ahead = a_port_full & b_port_full & admission_open;
    assign y_a = a_delayed;
    assign y_b = b_delayed;
    assign take = y_ahead & enable;
    assign a_port_tready = live & (~a_port_full | take);
    assign b_port_tready = live & (~b_port_full | take);
    assign admission_pause = beat_last ? 12'd3474 : 12'd0;
    assign beat_last = beat_count == 8'd255;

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
        a_port_held <= a_port_tready ? a_data : a_port_held;
        b_port_held <= b_port_tready ? b_data : b_port_held;
    end

    always @(posedge clk) if (enable) begin
        admission_timer <= admission_open ? admission_pause : (admission_timer - 12'd1);
        a_delayed_line <= {a_delayed_line[11:0], a_port_held};
        b_delayed_line <= {b_delayed_line[11:0], b_port_held};
    end
    assign a_delayed = a_delayed_line[23:12];
    assign b_delayed = b_delayed_line[23:12];

    always @(posedge clk) if (rst) begin
        admission_open <= 1'b1;
        beat_count <= 8'd0;
    end else if (enable) begin
        admission_open <= admission_open ? ~(y_ahead & (admission_pause != 12'd0)) : (admission_timer == 12'd1);
        beat_count <= y_ahead ? (beat_count + 8'd1) : beat_count;
    end
endmodule

`default_nettype wire
