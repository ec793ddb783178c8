% Answers a request of RecordHelper.java's about a recorded entry, or one that prepares MATLAB.
function urdb_requests__()
  mlock();
  [message, identifier] = lasterr();
  request = urdb_record__('request');
  try
    if isfield(request, 'entry')
      urdb_record__('selected', request.entry);
    end
    reply = struct('result', {answer(request)});
  catch problem
    reply = struct('error', problem.message);
  end
  urdb_record__('reply', reply);
  lasterr(message, identifier);
end

% NaN is written as null.
function result = answer(request)
  result = NaN;
  switch request.request
    case 'start'
      addpath(request.folder, '-begin');
      more('off');
      result = which(request.name);
    case 'arm'
      result = arm(request.file, request.lines);
    case 'forget'
      urdb_record__('stored', request.first:request.last, []);
    case 'holds'
      result = is_true(urdb_expressions__('evaluate', request.frame, request.condition));
    case 'consult'
      if urdb_expressions__('only_looks', request.frame, request.text)
        request.expression = request.text;
        result = urdb_trees__('evaluate', request);
      end
    case 'target'
      result = target(request);
    case 'bind'
      result = urdb_expressions__('bind', request.frame, request.expression);
    case 'read'
      result = urdb_expressions__('reading', request.frame, request.watch);
    otherwise
      result = urdb_trees__(request.request, request);
  end
end

% No line takes a breakpoint while its file is not on the path, or does not parse.
function armed = arm(file, lines)
  armed = isempty(lines);
  for line = lines(:)'
    try
      dbstop('in', file, 'at', sprintf('%d', line));
      armed = true;
    catch
      continue;
    end
  end
end

function verdict = is_true(value)
  verdict = false;
  if value
    verdict = true;
  end
end

function result = target(request)
  [path, expression] = urdb_trees__('target', request);
  if strcmp(path{1}, 'globals')
    frame = urdb_expressions__('frame_at', path{2});
    if ~any(strcmp(path{4}, frame.globals))
      error('urdb:global', 'Choose a frame that has declared the global ''%s''.', path{4});
    end
  end
  result = struct('frame', path{2}, 'expression', expression);
end
