-- Who has asked for a notice of a job's end.
--
-- A member of FOLLOWS is "ID\0SPACE\0BUCKET TAG TAG ... ". The tags of a space are spread over 256
-- buckets by their hash. So a tag that is there already is found by one short read, and an end reads
-- at most 256 members for each space, however many follow.

local function membersFrom(prefix)
  return read('ZRANGE', FOLLOWS, '[' .. prefix, '(' .. prefix .. '\255', 'BYLEX')
end

-- The job's state is yet to be saved.
function following.add(job, space, tag)
  local bucket = job.ids[1] .. '\0' .. space .. '\0' .. sub(redis.sha1hex(tag), 1, 2) .. ' '
  local member = membersFrom(bucket)[1]
  job.followed = true
  if member and find(member, ' ' .. tag .. ' ', #bucket, true) then return end
  if member then write('ZREM', FOLLOWS, member) end
  write('ZADD', FOLLOWS, '0', (member or bucket) .. tag .. ' ')
end

local function putNotice(space, state, tags, detail)
  values.set(space, string.format('%016.0f', nextSerial()), state .. '\n' .. table.concat(tags, ' ') .. '\n' .. detail)
end

function following.tell(id, state, detail)
  local spaces, tagsOf = {}, {}
  for _, member in ipairs(membersFrom(id .. '\0')) do
    local spaceEnd = find(member, '\0', #id + 2, true)
    local space = sub(member, #id + 2, spaceEnd - 1)
    if not tagsOf[space] then spaces[#spaces + 1], tagsOf[space] = space, {} end
    table.insert(tagsOf[space], sub(member, spaceEnd + 4, -2))
    write('ZREM', FOLLOWS, member)
  end
  for _, space in ipairs(spaces) do putNotice(space, state, tagsOf[space], detail) end
end

-- Each request is an id and its tags. Answers with how many of them it got through, and the indexes of
-- the unknown among those.
function following.follow(space, requests)
  local unknown, room = {}, request.bytes
  for i, one in ipairs(requests) do
    if room <= 0 then return { i - 1, unknown } end
    local id, tags = one[1], one[2]
    local job = cohorts.one(id)
    if not job then
      unknown[#unknown + 1] = i - 1
    elseif job.endedAt then
      putNotice(space, job.state, tags, job.detail and read('HMGET', DETAILS, id)[1] or '')
      room = room - (job.detail or 0)
    else
      for _, tag in ipairs(tags) do following.add(job, space, tag) end
      cohorts.save(job)
    end
  end
  return { #requests, unknown }
end
