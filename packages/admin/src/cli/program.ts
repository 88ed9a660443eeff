import { existsSync, readFileSync } from 'node:fs'
import { Command, Option } from 'commander'
import { printable } from '../shared/wording.js'
import { encoding, filled, key, limitValue, origin, path, time, wholeNumber } from './arguments.js'
import { cancel } from './commands/cancel.js'
import { remove, restart, send, update } from './commands/change-job.js'
import { clear } from './commands/clear.js'
import { copy } from './commands/copy.js'
import { dashboard } from './commands/dashboard.js'
import { dead } from './commands/dead.js'
import { job } from './commands/job.js'
import { limit } from './commands/limit.js'
import { list } from './commands/list.js'
import { setPaused } from './commands/pause.js'
import { push } from './commands/push.js'
import { repair } from './commands/repair.js'
import { retry } from './commands/retry.js'
import { schedules } from './commands/schedules.js'
import { schema } from './commands/schema.js'
import { status } from './commands/status.js'
import { EXITS, Failure } from './failure.js'

/** The `pool` command. It throws where commander would exit. */
export function createProgram(): Command {
  const program = new Command('pool')
    .description('See and operate managed queues, with no application code.')
    .version(version())
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(safely(text)) })
    .showHelpAfterError('Try --help.')
    .option('--data <dir>', 'a LevelDB directory (default: .pool/queues)', path)
    .addOption(
      new Option('--url <url>', 'a Redis or PostgreSQL URL').argParser(filled).conflicts('data'),
    )
    .option('--prefix <prefix>', 'the prefix in Redis, or the schema (default: pool)', filled)
    .option('--config <file>', "the application's settings, in INI or JSON", path)
    .addOption(
      new Option('--admin <url>', "a running application's dashboard").conflicts(STORE_FLAGS),
    )
    .addOption(new Option('--token <token>', "the dashboard's token").env('POOL_ADMIN_TOKEN'))
    .option('--no-token', 'let every local program use "pool dashboard"')
    .option('--json', 'print JSON, for programs')
    .hook('preAction', rejectUnusedToken)
    .addHelpText('after', examples(...FIRST_STEPS.map((name) => EXAMPLES[name][0])) + exitCodes())

  const command = (name: keyof typeof EXAMPLES, description: string) =>
    program
      .command(name)
      .description(description)
      .addHelpText('after', examples(...EXAMPLES[name]))
  const onQueue = (name: keyof typeof EXAMPLES, description: string) =>
    command(name, description).argument('<name>', 'the queue', filled)

  const onGroup = (name: keyof typeof EXAMPLES, description: string) =>
    onQueue(name, description).option('--group <group>', 'only this group', filled)
  const onJob = (name: keyof typeof EXAMPLES, description: string) =>
    onQueue(name, description).argument('<id>', 'the job', filled)

  command('list', 'show the queues, and how many items each has').action(withFlags(list))

  onGroup('status', 'show how a queue stands, over all processes').action(withFlags(status))

  onGroup('pause', 'let no process start a batch').action(
    withFlags((name, flags) => setPaused(name, true, flags)),
  )

  onGroup('resume', 'end a pause').action(withFlags((name, flags) => setPaused(name, false, flags)))

  onGroup('limit', 'show or set the limits; "unlimited" lifts one')
    .option('--max-workers <count>', 'over all processes', limitValue('maxWorkers'))
    .addOption(
      new Option('--max-workers-each <count>', 'in each process')
        .argParser(limitValue('maxWorkersEach'))
        .conflicts('group'),
    )
    .option('--rate <rate>', 'items, such as 100/s or 5/10m', limitValue('rate'))
    .option('--cost-rate <rate>', 'the same, for their cost', limitValue('costRate'))
    .option('--share <weight>', "a group's weight among the groups", limitValue('share'))
    .option('--reset', 'give the limits that are not named here back to the application')
    .option('-y, --yes', 'do not ask before a cost rate is lowered, as it does at a terminal')
    .action(withFlags(limit))

  onQueue('push', 'store each line of JSON as an item, up to the first bad line')
    .argument('[file]', 'JSON Lines (default: standard input)', path)
    .option('--group <group>', 'the group of every item', filled)
    .option('--priority <number>', 'higher ones start first (default: 0)', wholeNumber(-1000, 1000))
    .option('--delay <time>', 'such as 30s or 2h', time)
    .option('--key <key>', 'what makes the item unique; a number, or else a string', key)
    .addOption(
      new Option('--key-field <field>', 'the field that makes each item unique')
        .argParser(filled)
        .conflicts('key'),
    )
    .option('--from-line <number>', 'skip the lines before this one', wholeNumber(1))
    .option('--encoding <name>', 'for text that is not UTF-8, and has no byte order mark', encoding)
    .option('--create', 'make the queue if it is new (implied in an empty store)')
    .option('--unique', 'make a new queue a unique one')
    .option(
      '--capacity <items>',
      'the most that may wait (default: 100000, or any number of jobs)',
      wholeNumber(1),
    )
    .action(withFlags(push))

  onGroup('dead', 'show the dead items and their errors')
    .option('--offset <items>', 'skip so many', wholeNumber(0))
    .option('--limit <items>', 'show so many (default: 100, or all with --json)', wholeNumber(1))
    .action(withFlags(dead))

  onGroup('retry', 'put dead items back in the queue')
    .argument('[ids...]', 'the ids that "dead" shows (default: all)')
    .action(withFlags(retry))

  onGroup('clear', 'delete the waiting and delayed items, or the dead ones')
    .argument('[ids...]', 'with --dead, which of them (default: all)')
    .addOption(new Option('--dead', 'delete dead items instead').conflicts('group'))
    .option('-y, --yes', 'do not ask first, as it does at a terminal')
    .action(withFlags(clear))

  onJob('job', 'show a job, with its attempts, steps and log').action(withFlags(job))

  onJob('cancel', 'cancel a job, also one that runs')
    .option('--reason <text>', 'for those who wait for it', filled)
    .action(withFlags(cancel))

  onJob('send', 'send a message to a job, for ctx.receive')
    .argument('<topic>', 'what the job receives it under', filled)
    .argument('[data]', 'one value in JSON')
    .option('--message-id <id>', 'a second message with this id is dropped', filled)
    .action(withFlags(send))

  onJob('restart', 'run a job that has ended again')
    .option('--from <step>', 'keep the steps before this one (default: keep none)', filled)
    .option('-y, --yes', 'do not ask first, as it does at a terminal')
    .action(withFlags(restart))

  onJob('update', 'change when a job is due, or its priority')
    .option('--delay <time>', 'from now, such as 30s or 2h; 0 runs it now', time)
    .addOption(
      new Option('--at <time>', 'with its zone, such as 2030-01-31T09:00Z').conflicts('delay'),
    )
    .option('--priority <number>', 'higher ones start first', wholeNumber(-1000, 1000))
    .action(withFlags(update))

  onJob('remove', 'delete a job that has ended, which frees its id')
    .option('-y, --yes', 'do not ask first, as it does at a terminal')
    .action(withFlags(remove))

  onQueue('schedules', "show a job queue's schedules, and what became of their latest runs").action(
    withFlags(schedules),
  )

  command('schema', "print the SQL that makes PostgreSQL's schema, or brings it up to date")
    .option('--from <version>', 'only what this version of the schema still needs', wholeNumber(0))
    .action(withFlags(schema))

  command('copy', 'copy queues to another store, with all that they hold')
    .argument('[names...]', 'the queues (default: all)')
    .requiredOption('--to <store>', 'a Redis or PostgreSQL URL, or a LevelDB directory', filled)
    .option('--to-prefix <prefix>', 'the prefix or the schema there (default: pool)', filled)
    .action(withFlags(copy))

  command('repair', 'recover a damaged LevelDB directory, and keep a copy of it').action(
    withFlags(repair),
  )

  command('dashboard', "serve the page and the metrics of a store's queues")
    .option('--port <port>', '0 for any that is free', wholeNumber(0, 65_535), 7665)
    .option('--host <host>', 'any but loopback needs a token', '127.0.0.1')
    .option('--read-only', 'refuse every action')
    .option(
      '--origin <origin>',
      'its address behind a proxy that rewrites Host; repeatable',
      origin,
    )
    .action(withFlags(dashboard))

  return program
}

const STORE_FLAGS = ['data', 'url', 'prefix', 'config']

const FIRST_STEPS = ['list', 'dashboard', 'status', 'push', 'dead', 'retry'] as const

const EXAMPLES = {
  list: ['list --data .pool/queues', 'list --admin http://127.0.0.1:7665 --json'],
  status: ['status mail --url postgres://app@127.0.0.1/shop', 'status mail --group acme --json'],
  pause: ['pause mail --config app.ini', 'pause mail --group acme'],
  resume: ['resume mail --config app.ini', 'resume mail --group acme'],
  limit: [
    'limit mail --max-workers 20 --rate 100/s',
    'limit mail --group acme --share 3',
    'limit mail --reset',
  ],
  job: ['job reports order-17 --config app.ini'],
  cancel: ['cancel reports order-17 --reason "asked for twice"'],
  send: [
    'send orders order-17 packed \'{"by":"ada"}\'',
    'send orders order-17 approved --message-id a1',
  ],
  restart: ['restart orders order-17 --from charge', 'restart orders order-17 --yes'],
  update: [
    'update reports order-17 --delay 0',
    'update reports order-17 --at 2030-01-31T09:00Z --priority 5',
  ],
  remove: ['remove reports order-17'],
  schedules: ['schedules reports --config app.ini'],
  schema: ['schema --prefix queues > queues.sql', 'schema --from 1 > upgrade.sql'],
  push: [
    'push mail items.jsonl --url redis://127.0.0.1:6379',
    'push mail --config app.ini < items.jsonl',
    'push mail items.jsonl --from-line 4200',
    'push mail items.jsonl --group acme --priority 10 --delay 30s',
  ],
  dead: ['dead mail --config app.ini', 'dead mail --group acme', 'dead mail --json > dead.json'],
  retry: [
    'retry mail --admin http://127.0.0.1:7665',
    'retry mail 17 18',
    'retry mail --group acme',
  ],
  clear: ['clear mail --yes', 'clear mail --group acme', 'clear mail --dead 17'],
  copy: [
    'copy --data .pool/queues --to postgres://app@127.0.0.1/shop',
    'copy mail reports --config app.ini --to redis://127.0.0.1:6379',
  ],
  repair: ['repair --data .pool/queues'],
  dashboard: ['dashboard --url redis://127.0.0.1:6379', 'dashboard --config app.ini --read-only'],
} as const

/** Calls a command with its arguments, and then all flags: commander would give only its own. */
function withFlags(run: (...args: never[]) => Promise<void>): (this: Command) => Promise<void> {
  return function () {
    return run(...([...this.processedArgs, this.optsWithGlobals()] as never[]))
  }
}

/** One in the environment is there for the commands that need it. */
function rejectUnusedToken(program: Command, command: Command): void {
  const isUsed = program.opts().admin !== undefined || command.name() === 'dashboard'
  if (isUsed || program.getOptionValueSource('token') !== 'cli') return
  const advice = "A store's password goes in its URL."
  throw new Failure('usage', '--token cannot apply without --admin URL.', advice)
}

function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  pool ${line}`).join('\n')}`
}

function exitCodes(): string {
  const rows = [[0, 'done'], ...Object.values(EXITS)]
  return `\n\nExit codes:\n${rows.map(([code, text]) => `  ${String(code).padEnd(5)}${text}`).join('\n')}`
}

/** Commander repeats a wrong argument, which may be a misspelt `--url=` with its password. */
function safely(message: string): string {
  return message
    .replace(/:\/\/\S+/g, '://…')
    .split('\n')
    .map(printable)
    .join('\n')
}

/** From the nearest manifest, since dist/ may have been copied into another package. */
function version(directory = new URL('.', import.meta.url)): string {
  const manifest = new URL('package.json', directory)
  if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8')).version ?? 'unknown'
  const parent = new URL('..', directory)
  return parent.href === directory.href ? 'unknown' : version(parent)
}
