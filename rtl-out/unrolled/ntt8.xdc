# The clock of ntt8 when it is built on its own: 200 MHz. In a larger design, that design's clock applies.
create_clock -name clk -period 5.000 [get_ports clk]
