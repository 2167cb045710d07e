# Builds {{ top }} out of context, and reports its area and timing. This script is untried.
#   vivado -mode batch -source {{ top }}_vivado.tcl [-tclargs PART]

set here [file dirname [file normalize [info script]]]
set part [expr {$argc > 0 ? [lindex $argv 0] : "xc7a200tsbg484-2"}]

read_verilog [list [file join $here {{ top }}.v]]
read_xdc -mode out_of_context [list [file join $here {{ top }}.xdc]]
synth_design -mode out_of_context -top {{ top }} -part $part
opt_design
place_design
route_design

report_utilization -file {{ top }}_utilization.rpt
report_timing_summary -file {{ top }}_timing.rpt
write_checkpoint -force {{ top }}.dcp
