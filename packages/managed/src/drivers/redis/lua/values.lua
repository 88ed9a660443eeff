-- The values of a job queue. Each is under "SPACE\0NAME", in a hash and in a set that sorts them.

-- Reading a value costs the server about as much as sending this many bytes.
local MIN_WEIGHT = 256

-- After a small value a page reads this many at once. No size is known beforehand, so it is also the
-- most that a page reads in vain.
local READ_AHEAD = 16

function values.get(space, name)
  return read('HMGET', VALUES, space .. '\0' .. name)[1]
end

-- The text of each, or false.
function values.getEach(space, names)
  local fields = {}
  for i, name in ipairs(names) do fields[i] = space .. '\0' .. name end
  return fetch(VALUES, fields)
end

function values.allRead(expected)
  for _, value in ipairs(expected) do
    if values.get(value.space, value.name) ~= (value.text or false) then return false end
  end
  return true
end

local function remove(field)
  write('HDEL', VALUES, field)
  write('ZREM', VALUE_ORDER, field)
end

-- The id of the job whose own space this is, if it is one.
local function ownerOf(space)
  return match(space, '^job:(.*)$') or match(space, '^history:(.*)$')
end

-- With no text, it removes the value.
function values.set(space, name, text)
  local field = space .. '\0' .. name
  if not text then return remove(field) end
  write('HSET', VALUES, field, text)
  write('ZADD', VALUE_ORDER, '0', field)
  if space ~= KEYS_SPACE and not ownerOf(space) then hints['values:' .. match(space, '^[^:]*')] = true end
end

-- It may change the state of a job, so the caller must hold none that it has yet to save.
function values.put(list)
  local exists = {}
  for _, value in ipairs(list) do
    local owner = ownerOf(value.space)
    if owner and exists[owner] == nil then
      local job = cohorts.one(owner)
      exists[owner] = job ~= nil
      if job and not job.hasValues then
        job.hasValues = true
        cohorts.save(job)
      end
    end
    if not owner or exists[owner] then values.set(value.space, value.name, value.text) end
  end
end

local function fieldsOf(space, from, limit)
  return read('ZRANGE', VALUE_ORDER, '[' .. space .. '\0' .. from, '(' .. space .. '\1', 'BYLEX', 'LIMIT', 0, limit)
end

-- Removes all of a space, and says how many that was.
function values.empty(space)
  local fields = fieldsOf(space, '', -1)
  for _, field in ipairs(fields) do remove(field) end
  return #fields
end

-- Gives names and texts by turns, and then the name that is next, if any is. It stops at what fits the
-- reply, which is at least one value unless it `mayBeEmpty`.
function values.page(space, from, limit, mayBeEmpty)
  local fields = fieldsOf(space, from or '', min(limit + 1, max(2, math.floor(replyRoom / MIN_WEIGHT) + 2)))
  local page, texts, before = {}, NONE, 0
  for i, field in ipairs(fields) do
    local name = sub(field, #space + 2)
    local forced = i == 1 and not mayBeEmpty
    if i > limit or replyRoom <= 0 and not forced then return { page, name } end
    if i > before + #texts then
      local count = i > 1 and #page[2 * i - 2] <= MIN_WEIGHT and READ_AHEAD or 1
      texts, before = read('HMGET', VALUES, unpack(fields, i, min(i + count - 1, limit, #fields))), i - 1
    end
    local text = texts[i - before] or ''
    if #text > replyRoom and not forced then return { page, name } end
    page[2 * i - 1], page[2 * i], replyRoom = name, text, replyRoom - max(#text, MIN_WEIGHT)
  end
  return { page }
end

function values.values(space, only, from, limit)
  if not only then return { now, values.page(space, from, limit) } end
  local text = values.get(space, only)
  return { now, { text and { only, text } or NONE } }
end
