//! The name of a generated core.

use crate::math::{Refusal, refuse};

/// File names and module names are built on it, and both have limits.
const MAX_LENGTH: usize = 64;

/// The reserved words of IEEE 1364-2005 and IEEE 1800-2017, since tools read a `.v` file as either,
/// and the names that Verilator and Icarus keep for themselves.
const RESERVED: &str = "accept_on alias always always_comb always_ff always_latch and assert assign \
    assume automatic before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez \
    cell chandle checker class clocking cmos config const constraint context continue cover \
    covergroup coverpoint cross deassign default defparam design disable dist do edge else end \
    endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask \
    enum event eventually expect export extends extern final first_match for force foreach forever \
    fork forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins \
    illegal_bins implements implies import incdir include initial inout input inside instance int \
    integer interconnect interface intersect join join_any join_none large let liblist library local \
    localparam logic longint macromodule matches medium modport module nand negedge nettype new \
    nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos \
    posedge primitive priority program property protected pull0 pull1 pulldown pullup \
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime \
    ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always \
    s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled \
    signed small soft solve specify specparam static string strong strong0 strong1 struct super \
    supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time \
    timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union \
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait \
    wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor \
    bool wone wreal std mailbox process semaphore TOP";

/// The name of a core's top module and of its files. The default is `lcntt`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CoreName(String);

impl CoreName {
    /// Checks that `name` is a plain Verilog identifier, and no keyword, `clk`, `rst` or port of a stream.
    pub fn new(name: &str) -> Result<Self, Refusal> {
        let starts_well =
            name.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_');
        if !starts_well || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            refuse!(
                "the name {name:?} is no plain Verilog identifier: use ASCII letters, digits and _, \
                 with no digit first, such as my_ntt"
            );
        }
        if name.len() > MAX_LENGTH {
            refuse!(
                "the name has {} characters; use at most {MAX_LENGTH}, such as my_ntt",
                name.len()
            );
        }
        if RESERVED.split_whitespace().any(|word| word == name) {
            refuse!(
                "the name {name:?} is a keyword of Verilog or its tools; {name}_core would work"
            );
        }
        if ["clk", "rst"].contains(&name)
            || name.starts_with("s_axis_")
            || name.starts_with("m_axis_")
        {
            refuse!("the name {name:?} is kept for the core's ports; ntt_{name} would work");
        }
        Ok(Self(name.into()))
    }

    /// The name.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Default for CoreName {
    fn default() -> Self {
        Self("lcntt".into())
    }
}

impl std::fmt::Display for CoreName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}
