# Builds lcntt out of context, and reports its area and timing. This script is untried.
#   vivado -mode batch -source lcntt_vivado.tcl [-tclargs PART]

set here [file dirname [file normalize [info script]]]
set part [expr {$argc > 0 ? [lindex $argv 0] : "xc7a200tsbg484-2"}]

read_verilog [list [file join $here lcntt.v]]
read_xdc -mode out_of_context [list [file join $here lcntt.xdc]]
synth_design -mode out_of_context -top lcntt -part $part
opt_design
place_design
route_design

report_utilization -file lcntt_utilization.rpt
report_timing_summary -file lcntt_timing.rpt
write_checkpoint -force lcntt.dcp
