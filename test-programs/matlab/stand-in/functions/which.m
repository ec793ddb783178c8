% Octave's would parse the file too.
function file = which(name)
  file = file_in_loadpath([name '.m']);
end
