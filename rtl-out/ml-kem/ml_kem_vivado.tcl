# Builds ml_kem out of context, and reports its area and timing. This script is untried.
#   vivado -mode batch -source ml_kem_vivado.tcl [-tclargs PART]

set here [file dirname [file normalize [info script]]]
set part [expr {$argc > 0 ? [lindex $argv 0] : "xc7a200tsbg484-2"}]

read_verilog [list [file join $here ml_kem.v]]
read_xdc -mode out_of_context [list [file join $here ml_kem.xdc]]
synth_design -mode out_of_context -top ml_kem -part $part
opt_design
place_design
route_design

report_utilization -file ml_kem_utilization.rpt
report_timing_summary -file ml_kem_timing.rpt
write_checkpoint -force ml_kem.dcp
