% Answers the requests of HelperView.java. `failure` is the error that the program halted at, or [].
function answer = __urdb_requests__(text, failure)
  mlock();
  request = jsondecode(text);
  request.failure = failure;
  try
    if any(strcmp(request.request, {'scopes', 'named', 'indexed', 'evaluate', 'completions'}))
      reply = result(urdb_trees__(request.request, request));
    else
      reply = feval(['on_' request.request], request);
    end
  catch problem
    reply = struct('error', regexprep(problem.message, '(?s)\s*>>> __urdb.*', ''));
  end
  answer = jsonencode(reply);
end

% NaN is written as null.
function reply = result(value)
  reply = struct('result', {value});
end

function call = call_of(frame)
  call = urdb_dialect__('call_of', frame);
end

function reply = on_threads(~)
  reply = result({struct('id', 1, 'name', 'main')});
end

function reply = on_frames(~)
  reply = result(__urdb_frames__('shown'));
end

function reply = on_holds(request)
  reply = result(__urdb_watch__('holds', request.condition));
end

function reply = on_consult(request)
  reply = result(NaN);
  if __urdb_watch__('only_looks', call_of(request.frame), request.text)
    request.expression = request.text;
    reply = result(urdb_trees__('evaluate', request));
  end
end

function reply = on_execute(request)
  reply = result(struct('name', request.text));
  printed = __urdb_frames__('execute', call_of(request.frame), request.text);
  reply.output = printed(1:min(end, 100000));
end

function reply = on_assign(request)
  [path, target] = urdb_trees__('target', request);
  call = call_of(path{2});
  value = __urdb_watch__('evaluate', call, request.expression);
  if strcmp(path{1}, 'globals')
    whole = __urdb_frames__('global_value', path{4});
    eval(['whole' target(numel(path{4}) + 1:end) ' = value;']);
    __urdb_frames__('set_global', path{4}, whole);
  else
    __urdb_frames__('slot', 'assigned', value);
    __urdb_frames__('execute', call, [target ' = __urdb_frames__(''slot'', ''assigned'');']);
  end
  reply = result(urdb_trees__('assigned', request));
end

function reply = on_failure(request)
  reply = result(NaN);
  if ~isempty(request.failure)
    [name, message] = deal(request.failure.identifier, request.failure.message);
    line = @(frame) sprintf("\n    in %s at %s line %d", frame.name, frame.path, frame.line);
    lines = cellfun(line, __urdb_frames__('shown'), 'UniformOutput', false);
    reply = result(struct('name', {name, 'error'}{isempty(name) + 1}, 'description', message, ...
                          'trace', ['error: ' message lines{:}]));
  end
end

% The call has been taken off the tracer's stack, but not yet overwritten.
function reply = on_returned(request)
  reply = result(NaN);
  callee = __urdb_frames__('call_at', __urdb_frames__('depth') + 1);
  if ~isempty(__urdb_frames__('results'))
    request.expression = '__urdb_frames__(''results''){:}';
    reply = result(urdb_trees__('evaluate', request));
    reply.result.name = callee.name;
  end
end

function reply = on_bind(request)
  reply = result(__urdb_watch__('bind', call_of(request.frame), request.expression));
end

function reply = on_outline(request)
  reply = result(__urdb_watch__('outline', request.watch, request.path));
end

function reply = on_read(request)
  reply = result(__urdb_watch__('reading', request.watch, true));
end
