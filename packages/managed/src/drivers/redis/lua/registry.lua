-- The hash of queues' names and kinds. Given a name and a kind, it notes them, and answers with the
-- kind. The kind 'batch' leaves a unique queue as it is. Given neither, it answers with them all.
local registry, name, kind = KEYS[1], ARGV[3], ARGV[4]

local function call(command, ...)
  local reply = redis.pcall(command, registry, ...)
  if type(reply) == 'table' and reply.err then
    error({ err = 'POOLCOMMAND ' .. command .. ' ' .. reply.err })
  end
  return reply
end

if not name then return call('HGETALL') end
if kind == 'batch' then kind = call('HMGET', name)[1] == 'unique' and 'unique' or 'simple' end
call('HSET', name, kind)
return kind
