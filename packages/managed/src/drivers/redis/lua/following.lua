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

-- The members of jobs from `first` to `last`, by id. It has all of a job's members or none, and stops at
-- `limit`, since any number of other jobs may lie between.
local function membersBetween(first, last, limit)
  local found = read('ZRANGE', FOLLOWS, '[' .. first .. '\0', '(' .. last .. '\0\255', 'BYLEX', 'LIMIT', 0, limit)
  local byId, id = {}
  for _, member in ipairs(found) do
    id = sub(member, 1, find(member, '\0', 1, true) - 1)
    if byId[id] then table.insert(byId[id], member) else byId[id] = { member } end
  end
  if #found == limit then byId[id] = nil end
  return byId
end

-- Tells of the end of these jobs: with an error, or with the results after `results[from]`. The reads
-- come first, since each would send the removals before it on their own.
function following.tell(ids, state, problem, results, from)
  -- Jobs that end together mostly have neighbouring ids.
  local members = #ids > 1 and membersBetween(ids[1], ids[#ids], 2 * #ids) or {}
  for _, id in ipairs(ids) do members[id] = members[id] or membersFrom(id .. '\0') end
  for i, id in ipairs(ids) do tellOne(id, members[id], state, problem or results and results[from + i] or '') end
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

-- How many requests a round has room for, and the details of the ended jobs among them, by id.
local function readDetails(requests, cohortOf)
  local count, room, ids, details = 0, request.bytes, {}, {}
  while count < #requests and room > 0 do
    count = count + 1
    local id = requests[count][1]
    local job = cohortOf[id]
    if job and job.endedAt and job.detail then ids[#ids + 1], room = id, room - job.detail end
  end
  for i, text in ipairs(fetch(DETAILS, ids)) do details[ids[i]] = text end
  return count, details
end

-- Each request is an id, which no other has, and its tags. Answers with how many of them it got through,
-- and the indexes of the unknown among those.
function following.follow(space, requests)
  local unknown, cohortOf, states = {}, cohortsById(requests), {}
  local count, details = readDetails(requests, cohortOf)
  for i = 1, count do
    local id, tags = requests[i][1], requests[i][2]
    local job = cohortOf[id]
    if not job then
      unknown[#unknown + 1] = i - 1
    elseif job.endedAt then
      putNotice(space, job.state, tags, details[id] or '')
    else
      for at, tag in ipairs(tags) do addTag(id, space, tag, at == 1 and not job.followed) end
      states[job] = states[job] or followedState(job)
      write('HSET', STATES, id, states[job])
    end
  end
  return { count, unknown }
end
