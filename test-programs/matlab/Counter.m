classdef Counter < handle
  properties
    count = 0;
  end
  methods
    function bump(self)
      self.count = self.count + 1;
    end
  end
end
