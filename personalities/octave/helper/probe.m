% Tells Octave.java about this Octave: its version, its octave-cli and its library folders.
printf('urdb\n%s\n', OCTAVE_VERSION);
printf('%s\n', fullfile(__octave_config_info__('bindir'), 'octave-cli'));
printf('%s\n', __octave_config_info__('fcnfiledir'), fullfile(OCTAVE_HOME, 'share', 'octave'));
for package = pkg('list')
  printf('%s\n', package{1}.dir);
end
