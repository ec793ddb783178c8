% Every call from the tracer in octave/tracer comes here.
function __urdb__()
  [message, identifier] = lasterr();
  try
    answer = serve(getenv('urdb= service'), getenv('urdb= argument'), message, identifier);
    [~] = getenv(['urdb= answer ' answer]);
  end
  lasterr(message, identifier);
end

function answer = serve(service, argument, message, identifier)
  answer = '';
  % For some undefined names, such as "count", Octave would run makeinfo to word its error.
  missing_function_hook('', 'local');
  switch service
    case 'start'
      start();
    case 'flush'
      fflush(stdout);
    case 'describe'
      answer = describe(argument);
    case 'holds'
      answer = sprintf('%d', __urdb_watch__('holds', argument));
    case 'inspect'
      answer = __urdb_requests__(argument, []);
    case 'inspect_failure'
      answer = __urdb_requests__(argument, struct('message', message, 'identifier', identifier));
  end
end

function start()
  mlock();
  % On a fatal signal Octave would save its variables in the user's folder.
  crash_dumps_octave_core(false);
  % More threads would only take turns.
  try
    fftw('threads', 1);
  end
  % The tracer learns which built-in function this is, and does not run it.
  getenv('urdb= keyboard-is-next');
  keyboard();
  % Parsed now, the helper's files are in every copy. The user may have asked for warnings on style.
  warnings = warning();
  warning('off', 'all');
  is_skipped('/');
  __urdb_frames__('depth');
  urdb_values__('text_of', '');
  urdb_trees__('is_scope', {});
  __urdb_watch__('names_in', '');
  __urdb_requests__('{"request": "threads"}', []);
  warning(warnings);
end

% The name and the real path of the innermost call's code, or nothing if it makes no stops.
function answer = describe(file)
  answer = '';
  path = canonicalize_file_name(file);
  % OctaveDebugger.java writes the code after --eval to such a file.
  is_eval = ~isempty(strfind(path, '/__urdb_eval_'));
  if isempty(path) || is_eval || (is_skipped(path) && ~strcmp(path, __urdb_frames__('ask', 'program')))
    return;
  end
  call = __urdb_frames__('innermost');
  calls = __urdb_frames__('values_of', call, 'builtin(''dbstack'', ''-completenames'')'){1};
  name = calls(find(strcmp({calls.file}, file), 1)).name;
  % A subfunction is "file>name", and a script's name is its file's.
  name = regexprep(name, '.*[>/]|\.m$', '');
  answer = [name "\n" path];
end

function skipped = is_skipped(path)
  persistent folders = skipped_folders();
  skipped = false;
  for folder = folders
    skipped = skipped || strncmp(path, folder{1}, numel(folder{1}));
  end
end

function folders = skipped_folders()
  own = mfilename('fullpath');
  list = fopen([own(1:find(own == '/', 1, 'last')) 'skipped']);
  folders = ostrsplit(fread(list, [1 Inf], 'char=>char'), "\0", true);
  fclose(list);
end
