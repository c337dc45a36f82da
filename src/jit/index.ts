export function installCompiler(): void {}
