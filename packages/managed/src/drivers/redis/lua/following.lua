-- Who has asked for a notice of a job's end.
--
-- A member of FOLLOWS is "ID\0SPACE\0BUCKET TAG TAG ... ". The tags of a space are spread over 256
-- buckets by their hash. So a tag that is there already is found by one short read, and an end reads
-- at most 256 members for each space, however many follow.

local function membersFrom(prefix)
  return read('ZRANGE', FOLLOWS, '[' .. prefix, '(' .. prefix .. '\255', 'BYLEX')
end

-- `isFirst`: the job is known to have no follower yet.
local function addTag(id, space, tag, isFirst)
  local bucket = id .. '\0' .. space .. '\0' .. sub(redis.sha1hex(tag), 1, 2) .. ' '
  local member = not isFirst and membersFrom(bucket)[1]
  if member and find(member, ' ' .. tag .. ' ', #bucket, true) then return end
  if member then write('ZREM', FOLLOWS, member) end
  write('ZADD', FOLLOWS, '0', (member or bucket) .. tag .. ' ')
end

-- The job's state is yet to be saved.
function following.add(job, space, tag)
  addTag(job.ids[1], space, tag)
  job.followed = true
end

local function putNotice(space, state, tags, detail)
  values.set(space, string.format('%016.0f', nextSerial()), state .. '\n' .. table.concat(tags, ' ') .. '\n' .. detail)
end

local function tellOne(id, members, state, detail)
  local spaces, tagsOf = {}, {}
  for _, member in ipairs(members) do
    local spaceEnd = find(member, '\0', #id + 2, true)
    local space = sub(member, #id + 2, spaceEnd - 1)
    if not tagsOf[space] then spaces[#spaces + 1], tagsOf[space] = space, {} end
    table.insert(tagsOf[space], sub(member, spaceEnd + 4, -2))
    write('ZREM', FOLLOWS, member)
  end
  for _, space in ipairs(spaces) do putNotice(space, state, tagsOf[space], detail) end
end

-- Tells of the end of these jobs: with an error, or with the results after `results[from]`. The reads
-- come first, since each would send the removals before it on their own.
function following.tell(ids, state, problem, results, from)
  local members = {}
  for i, id in ipairs(ids) do members[i] = membersFrom(id .. '\0') end
  for i, id in ipairs(ids) do tellOne(id, members[i], state, problem or results and results[from + i] or '') end
end

local function cohortsById(requests)
  local ids, found = {}, {}
  for i, one in ipairs(requests) do ids[i] = one[1] end
  for _, cohort in ipairs(cohorts.load(ids)) do
    for _, id in ipairs(cohort.ids) do found[id] = cohort end
  end
  return found
end

-- The state of those of a cohort that have a follower, as text.
local function followedState(cohort)
  local before = cohort.followed
  cohort.followed = true
  local text = cohorts.encode(cohort)
  cohort.followed = before
  return text
end

-- Each request is an id, which no other has, and its tags. Answers with how many of them it got through,
-- and the indexes of the unknown among those.
function following.follow(space, requests)
  local unknown, room, cohortOf, states = {}, request.bytes, cohortsById(requests), {}
  for i, one in ipairs(requests) do
    if room <= 0 then return { i - 1, unknown } end
    local id, tags = one[1], one[2]
    local job = cohortOf[id]
    if not job then
      unknown[#unknown + 1] = i - 1
    elseif job.endedAt then
      putNotice(space, job.state, tags, job.detail and read('HMGET', DETAILS, id)[1] or '')
      room = room - (job.detail or 0)
    else
      for at, tag in ipairs(tags) do addTag(id, space, tag, at == 1 and not job.followed) end
      states[job] = states[job] or followedState(job)
      write('HSET', STATES, id, states[job])
    end
  end
  return { #requests, unknown }
end
