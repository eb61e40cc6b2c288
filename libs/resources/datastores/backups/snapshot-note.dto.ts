import { Text } from '#platform';

export class SnapshotNoteDto {
  @Text('Your own description of the snapshot.', 'Before the upgrade', {
    max: 1024,
    optional: true,
  })
  description?: string;
}
