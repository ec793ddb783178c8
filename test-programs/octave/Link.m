classdef Link < handle
  properties
    next = [];
    load = 0;
  end
end
