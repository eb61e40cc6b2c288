// `cloudyard.env` in the data folder holds the operator's settings. The environment overrides it.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { BootError, givenSettings } from '#platform';

const HEADING = "# Cloudyard's settings, one NAME=value on each line. A change needs a restart.\n";

export const settingsFileIn = (dataPath: string): string => join(dataPath, 'cloudyard.env');

const textIn = (file: string) => (existsSync(file) ? readFileSync(file, 'utf8') : HEADING);

/** Adds the file's settings to this process's environment, where the Docker client also looks. */
export function loadSettingsFile(dataPath: string): void {
  for (const [name, value] of Object.entries(parseEnv(textIn(settingsFileIn(dataPath))))) {
    if (!process.env[name]?.trim()) process.env[name] = value;
  }
}

/** The settings in the environment, but for the two that `up` fixes. */
export const settingsToSave = (): Record<string, string> =>
  givenSettings({ ...process.env, ROLE: '', CLOUDYARD_DATA: '' });

/** The format has no escapes, so a value goes between quotes that it does not contain. */
function lineOf(name: string, value: string): string {
  const quote = ["'", '`'].find((it) => !value.includes(it));
  if (!quote) throw new BootError(`${name} cannot be saved, since it contains both ' and \`.`);
  return `${name}=${quote}${value.replace(/\s*\n\s*/g, ' ')}${quote}\n`;
}

function writeDurably(file: string, text: string): void {
  writeFileSync(`${file}.partial`, text, { mode: 0o600, flush: true });
  renameSync(`${file}.partial`, file);
}

/** Changes these settings in the file, and keeps its other lines. Returns a function that undoes it. */
export function saveSettings(dataPath: string, settings: Record<string, string>): () => void {
  const file = settingsFileIn(dataPath);
  const before = textIn(file);
  let text = before.replace(/\n?$/, '\n');
  const saved = parseEnv(text);
  for (const [name, value] of Object.entries(settings)) {
    if (saved[name] === value) continue;
    text = text.replace(new RegExp(`^${name}=.*\\n`, 'gm'), '') + lineOf(name, value);
  }
  writeDurably(file, text);
  return () => writeDurably(file, before);
}
