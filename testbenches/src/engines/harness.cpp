// Verilator's model as a shared library. ports.h copies the words to and from its ports.
#include "Vwrapper.h"
#include "ports.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

#define EXPORT extern "C" __attribute__((visibility("default")))

struct Context : VerilatedContext {
    explicit Context(int seed) {
        threads(1);
        randReset(seed ? 2 : 0);
        randSeed(seed ? seed : 1);
        traceEverOn(VM_TRACE);
    }
};

struct Machine {
    explicit Machine(int seed) : context(seed), model(&context) {}

    void set_clock(bool level) {
        model.clk = level;
        model.eval();
#if VM_TRACE
        vcd.dump(time += 5);
#endif
    }

    Context context;
    Vwrapper model;
#if VM_TRACE
    VerilatedVcdC vcd;
    uint64_t time = 0;
#endif
};

// With a seed of 0, the state starts at zero.
EXPORT Machine* lcntt_start(int seed, const char* vcd_path) {
    auto* machine = new Machine(seed);
#if VM_TRACE
    machine->model.trace(&machine->vcd, 99);
    machine->vcd.open(vcd_path);
#endif
    return machine;
}

EXPORT void lcntt_cycle(Machine* machine, const uint64_t* inputs, uint64_t* outputs, uint64_t* watched) {
    set_inputs(machine->model, inputs);
    machine->model.observe = watched != nullptr;
    machine->set_clock(false);
    get_outputs(machine->model, outputs);
    machine->set_clock(true);
    if (watched) get_watched(machine->model, watched);
}

EXPORT void lcntt_stop(Machine* machine) {
    Verilated::threadContextp(&machine->context);
    machine->model.final();
    delete machine;
}
