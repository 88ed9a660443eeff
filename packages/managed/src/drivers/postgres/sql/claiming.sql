-- Claims. A claim reads the front of a lane, moves its head, and writes the ids into a lease.

-- A claimed record as the driver reads it. Most have nothing but the first three fields.
create function show_claimed(
  id text, body text, ready_at float8, cost numeric, meta text, history bigint[], lost integer, excused boolean
) returns json language sql stable as $$
  select case
    when cost is null and meta is null and history is null and lost is null
    then json_build_array(id, body, floor(ready_at)::bigint)
    else json_build_array(id, body, floor(ready_at)::bigint, cost, meta, history, lost, excused)
  end
$$;

-- Leases the batches that are next. Answers with an entry for each row of the lease.
create function lease_batches(q states, request jsonb, max_bytes bigint) returns states language plpgsql as $$
declare
  ends_at float8 := q.now + (request -> 'leaseTime')::float8;
  is_ahead boolean := request ? 'ahead';
  room integer := (request -> 'max')::integer;
  free integer := greatest(0, least((request -> 'batches')::numeric, (q.limits -> 'maxWorkers')::numeric - q.workers));
  entries json[] := '{}';
  passed_over integer := 0;
  g groups;
  top lane;
  limits jsonb;
  first records;
  max_batch bigint;
  is_alone boolean;
  too_costly boolean;
  is_rated boolean;
  batch_size integer;
  most integer;
  cost_room numeric;
  -- What a turn takes: how many records, their cost, their ids, and the lane's head after them.
  size integer;
  spent numeric;
  ids text[];
  shown json;
  new_head bigint;
  fronts text[];
  with_values text[];
  taken integer;
  clock float8;
  stride float8;
begin
  while free > 0 and room > 0 and cardinality(q.tiers) > 0 and q.paused_until <= q.now and passed_over < 200 loop
    g := next_group(q);
    q.tiers[1].turn := g.turn;
    q.tiers[1].serial := g.serial;
    if q.review_from is not null and (group_hold(q, g)).reason is not null then
      q := save_group(q, g);
      passed_over := passed_over + 1;
      continue;
    end if;
    top := g.lanes[1];
    limits := group_limits(q.options, g.overrides);
    select * into first from records r
    where r.queue = q.queue and r.group_name = g.name and r.priority = top.priority and r.position >= top.head
    order by r.position, r.rank limit 1;
    max_batch := coalesce(first.history[4], 0);
    is_alone := max_batch > 0 and first.history[3] > 0;
    exit when is_alone and cardinality(entries) > 0;
    if is_ahead then
      exit when max_batch > 0 or first.lost is not null or (limits -> 'ordered')::boolean
        or (limits || q.limits) ?| '{maxWorkers,rate,costRate}';
    end if;

    batch_size := least((request -> 'batchSize')::integer, nullif(max_batch, 0));
    -- The only group that may start has every turn, so it gives all its batches at once.
    most := least(room, top.size);
    if most > 1 then
      most := least(most, batch_size * case
        when cardinality(q.tiers) > 1 or (q.tiers[1]).size > 1 or is_alone or (limits -> 'ordered')::boolean then 1
        else least(free, (limits -> 'maxWorkers')::numeric - g.workers)
      end);
    end if;
    too_costly := is_too_costly(coalesce(first.cost, 1), q.limits, limits);
    is_rated := not too_costly and (has_rates(q.limits) or has_rates(limits));
    cost_room := null;
    if too_costly then
      most := 1;
    elsif is_rated then
      cost_room := least(rate_room(q, 'queue', 'costRate', q.limits), rate_room(q, 'group ' || g.name, 'costRate', limits));
      most := floor(least(most, rate_room(q, 'queue', 'rate', q.limits), rate_room(q, 'group ' || g.name, 'rate', limits)));
      exit when most < 1;
    end if;

    size := null;
    if most > 1 and not is_rated then
      -- Small records that carry nothing else all fit. The running sums below would take half the time.
      if first.rank >= 0 and first.cost is null and first.meta is null and first.history is null
        and first.has_values is not true and octet_length(first.body) <= max_bytes / most
      then
        select count(*), array_agg(c.id), max(c.position) + 1,
          json_agg(show_claimed(c.id, c.body, c.ready_at, null, null, null, null, null))
        into size, ids, new_head, shown from (
          select * from records r
          where r.queue = q.queue and r.group_name = g.name and r.priority = top.priority and r.position >= top.head
          order by r.position, r.rank limit most
        ) c
        where c.rank >= 0 and c.cost is null and c.meta is null and c.history is null and c.lost is null
          and c.has_values is not true and octet_length(c.body) <= max_bytes / most
        having count(*) = most;
      end if;
    end if;

    -- The cut ends before the first record that does not fit, or that the next turn must judge by itself.
    -- The first record of a claim may have any size.
    if size is not null then
      fronts := null;
      with_values := null;
    elsif most = 1 then
      -- So it is for each job while several groups wait, and the query below is slow to start.
      size := 1;
      spent := coalesce(first.cost, 1);
      exit when spent > cost_room or (octet_length(first.body) > max_bytes and cardinality(entries) > 0);
      ids := array[first.id];
      shown := json_build_array(show_claimed(
        first.id, first.body, first.ready_at, first.cost, first.meta, first.history, first.lost, first.excused));
      new_head := case when first.rank >= 0 then first.position + 1 end;
      fronts := case when first.rank < 0 then ids end;
      with_values := case when first.has_values then ids end;
    else
      -- No value holds a whole row, since that would fetch the large bodies of those that do not fit.
      select count(*), max(c.cost_so_far), array_agg(c.id),
        json_agg(show_claimed(c.id, c.body, c.ready_at, c.cost, c.meta, c.history, c.lost, c.excused)),
        max(c.position) filter (where c.rank >= 0) + 1,
        array_agg(c.id) filter (where c.rank < 0),
        array_agg(c.id) filter (where c.has_values)
      into size, spent, ids, shown, new_head, fronts, with_values from (
        select r.*, count(*) over earlier as n, sum(octet_length(r.body)) over earlier as bytes,
          sum(coalesce(r.cost, 1)) filter (where is_rated) over earlier as cost_so_far,
          bool_or(coalesce(r.history[4], 0) <> max_batch) over earlier as is_unlike,
          count(*) filter (where r.history[3] > 0 and r.history[4] > 0 or is_ahead and r.lost > 0) over earlier as suspects
        from records r
        where r.queue = q.queue and r.group_name = g.name and r.priority = top.priority and r.position >= top.head
        window earlier as (order by r.position, r.rank rows unbounded preceding)
        order by r.position, r.rank limit most
      ) c
      where not c.is_unlike and (c.suspects = 0 or c.n <= batch_size) and (c.cost_so_far > cost_room) is not true
        and (c.bytes <= max_bytes or (c.n = 1 and cardinality(entries) = 0));
      exit when size = 0;
    end if;

    taken := (size + batch_size - 1) / batch_size;
    q.serial := q.serial + 1;
    insert into leases values (
      q.queue, request ->> 'token', q.serial, ends_at, q.now, batch_size, is_ahead, too_costly, g.name,
      repeat('1', size)::varbit, ids, null);
    entries := entries || json_build_array(
      q.serial, g.name, top.priority, batch_size, too_costly, shown,
      case when with_values is not null then first_values(q, with_values, max_bytes / 4) end);
    -- The head cannot pass these, since others may yet be put in front of it.
    if fronts is not null then
      update records r set position = null from keys_of(q.queue, fronts) k where r.queue = k.queue and r.id = k.id;
    end if;
    if is_rated then
      perform count_in_rates(q, 'queue', q.limits, size, spent),
        count_in_rates(q, 'group ' || g.name, limits, size, spent);
    end if;

    stride := 1 / share_of(g.overrides);
    clock := greatest(q.clocks[top.priority], top.turn);
    for n in 2 .. taken loop clock := clock + stride; end loop;
    q.clocks[top.priority] := clock;
    top := row(top.priority, coalesce(new_head, top.head), top.size - size, clock + stride, q.serial);
    if top.size > 0 then g.lanes[1] := top; else g.lanes := g.lanes[2:]; end if;
    g.waiting := g.waiting - size;
    q.waiting := q.waiting - size;
    q := count_leased(q, g, size, taken);
    free := free - taken;
    room := room - size;
    max_bytes := max_bytes - octet_length(entries[cardinality(entries)]::text);
    exit when is_alone;
  end loop;

  q.answer := to_json(entries);
  if cardinality(entries) = 0 then return q; end if;
  q.next_deadline := least(q.next_deadline, ends_at);
  if q.refused then q.hint_room := q.version; end if;
  q.refused := false;
  return q;
end $$;

-- Answers as `lease_batches` did, with null for each record that has been settled since.
create function show_lease(q states, lease_token text, max_bytes bigint) returns json language plpgsql as $$
begin
  return (
    select json_agg(json_build_array(
      l.serial, l.group_name, c.priority, l.batch_size, l.too_costly, c.shown, first_values(q, c.with_values, max_bytes / 4)
    ) order by l.serial)
    from leases l, lateral (
      select json_agg(case
          when r.id is not null then show_claimed(r.id, r.body, r.ready_at, r.cost, r.meta, r.history, r.lost, r.excused)
        end order by k.n) as shown,
        max(r.priority) as priority, array_agg(r.id) filter (where r.has_values) as with_values
      from keys_of(l.queue, l.ids) k
      left join records r on r.queue = k.queue and r.id = k.id and get_bit(l.held, k.n::integer - 1) = 1
    ) c
    where l.queue = q.queue and l.token = lease_token);
end $$;

create function claim_batches(q states, request jsonb, max_bytes bigint) returns states language plpgsql as $$
declare
  lease_token text := request ->> 'token';
  ordered boolean := (q.options -> 'perGroup' -> 'ordered')::boolean is true;
  leased json;
  held record;
  startable bigint := 0;
  due float8;
begin
  perform from leases l where l.queue = q.queue and l.token = lease_token;
  if found then
    leased := show_lease(q, lease_token, max_bytes);
    -- The first answer may have been too large for the link. Its repeats would then fail for ever.
    if request ? 'unanswered' and octet_length(leased::text) > max_bytes then
      q := take_back(q, array[lease_token], false);
      leased := null;
    else
      q := renew_lease(q, request);
    end if;
  end if;
  if leased is null then
    if q.next_due <= q.now then q := promote(q); end if;
    if q.next_deadline <= q.now then q := take_back_expired(q); end if;
    if q.next_wake <= q.now or q.review_from is not null then q := review_groups(q); end if;
    q := lease_batches(q, request, max_bytes);
    leased := q.answer;
  end if;

  held := queue_hold(q);
  if held.reason is null and cardinality(q.tiers) > 0 then
    select greatest(sum(t.size), case when not ordered then ceil(q.waiting / (request -> 'batchSize')::numeric) end)
    into startable from unnest(q.tiers) t;
  end if;
  due := nullif(least(
    case when q.delayed + q.parked > 0 then q.next_due end,
    case when q.workers > 0 then q.next_deadline end,
    case when q.waiting > 0 then q.next_wake end,
    held.ends_at), 'infinity');
  if q.review_from is not null or q.inbox_next is not null or due <= q.now then
    startable := greatest(startable, 1);
  end if;
  q.answer := json_build_object(
    'now', floor(q.now), 'leased', leased, 'startable', startable, 'waiting', q.waiting,
    'nextDue', ceil(due - q.now), 'ordered', ordered, 'maxWorkersEach', q.overrides -> 'maxWorkersEach');
  return q;
end $$;
