// The types of proxy.js, for the audit.
export function startProxy(port: number): Promise<{
  port: number
  cut(): void
  loseReplyTo(text: string): Promise<string>
  stop(): Promise<void>
}>
