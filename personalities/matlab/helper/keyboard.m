% Stands in for MATLAB's own, whose prompt is taken. URDB stops on stepping in here.
function keyboard()
  return;
end
