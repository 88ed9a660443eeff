/** Whether a built-in store of this type is on a server, where other processes can open it too. */
export function isOnServer(type: string | undefined): boolean {
  return type === 'redis' || type === 'postgres'
}
