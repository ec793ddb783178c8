chain = Link();
last = chain;
for k = 1:7, last.next = Link(); last = last.next; end
ring = Link();
ring.next = ring;
adder = @(x) x + k;
k = 8;
adder = @(x) x + k;  % @adder
last.load = 1;  % @chain
k = 9;  % @done
