% octave-cli ask_octave.m PROGRAM LINES...: a breakpoint on each line, whose condition prints.
1;

function stops = note(line)
  global state;
  printf('stop %d %s\n', line, {sprintf('%d', state), '-'}{isempty(state) + 1});
  stops = false;
end

[folder, name] = fileparts(argv(){1});
addpath(folder);
lines = ostrsplit(fileread(argv(){1}), "\n");
for line = str2double(argv()(2:end))'
  owner = regexp(strjoin(lines(1:line), "\n"), '(?m)^function (\w+)', 'tokens');
  if isempty(owner)
    continue;
  end
  place = {[name '>' owner{end}{1}], name}{strcmp(owner{end}{1}, name) + 1};
  % One on a line with no code moves on, and the next line's then takes its place.
  if isequal(dbstop('in', place, 'at', num2str(line), 'if', sprintf('note(%d)', line)), line)
    printf('set %d\n', line);
  end
end
feval(name);
