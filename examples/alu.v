// A small ALU. Try: xmdd synth examples/alu.v --parameter WIDTH=16
module alu #(parameter WIDTH = 4) (
    input [1:0] op,
    input [WIDTH-1:0] a,
    input [WIDTH-1:0] b,
    output reg [WIDTH-1:0] y
);
  always @* case (op)
    0: y = a + b;
    1: y = a - b;
    2: y = a & b;
    default: y = a * b;
  endcase
endmodule
