import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Deferred, PageQuery, Route } from '#platform';
import {
  ClusterBackupDto,
  ClusterBackupPolicyDto,
  presentBackup,
  RestoreClusterDto,
} from '../backups/backup.dto.js';
import { ClusterBackupsService } from '../backups/backups.service.js';
import { ClusterDto, presentCluster, UpgradeClusterDto } from '../cluster/cluster.dto.js';
import { ClusterOperationsService } from './operations.service.js';

const CHANGE = { access: 'cluster:update', returns: ClusterDto, waits: true } as const;

@ApiTags('Clusters')
@CommandGroup('cluster')
@Controller()
export class ClusterOperationsController {
  constructor(
    private readonly operations: ClusterOperationsService,
    private readonly backups: ClusterBackupsService,
  ) {}

  @Route('POST /clusters/:id/upgrade', {
    id: 'ClusterOperations_upgrade',
    summary: 'Upgrade a cluster, one node at a time',
    ...CHANGE,
    status: 202,
  })
  async upgrade(@Param('id') ref: string, @Body() { version }: UpgradeClusterDto) {
    return (await this.operations.upgrade(ref, version)).answer(presentCluster);
  }

  @Route('POST /clusters/:id/repair', {
    id: 'ClusterOperations_repair',
    summary: 'Repair a cluster now',
    description: 'Nodes that are not ready are replaced without waiting for their deadline.',
    ...CHANGE,
    status: 202,
  })
  async repair(@Param('id') ref: string) {
    return (await this.operations.repair(ref)).answer(presentCluster);
  }

  @Route('POST /clusters/:id/rotate-secrets', {
    id: 'ClusterOperations_rotate',
    summary: "Replace a cluster's credentials, and revoke the old ones",
    ...CHANGE,
  })
  async rotate(@Param('id') ref: string) {
    return (await this.operations.rotateCredentials(ref)).answer(presentCluster);
  }

  @Route('POST /clusters/:id/backups', {
    id: 'ClusterOperations_backUp',
    summary: "Back up a cluster's state",
    ...CHANGE,
    status: 202,
    returns: ClusterBackupDto,
  })
  async backUp(@Param('id') ref: string) {
    const { backup, change } = await this.backups.create(ref);
    return new Deferred(async (patience) => {
      await change.answer(() => undefined).complete(patience);
      return presentBackup(patience.waitMs > 0 ? await this.backups.reload(backup) : backup);
    }, presentBackup(backup));
  }

  @Route('GET /clusters/:id/backups', {
    id: 'ClusterOperations_listBackups',
    summary: "List a cluster's backups, newest first",
    access: 'cluster:read',
    returns: [ClusterBackupDto],
  })
  async listBackups(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.backups.list(ref, query)).map(presentBackup);
  }

  @Route('POST /clusters/:id/restore', {
    id: 'ClusterOperations_restore',
    isDestructive: true,
    summary: "Restore a cluster's state from a backup",
    ...CHANGE,
  })
  async restore(@Param('id') ref: string, @Body() request: RestoreClusterDto) {
    return (await this.operations.restore(ref, request.backup_path)).answer(presentCluster);
  }

  @Route('PUT /clusters/:id/backup-policy', {
    id: 'ClusterOperations_setBackupPolicy',
    summary: 'Set when backups are taken, and how long they are kept',
    ...CHANGE,
    waits: false,
  })
  async setBackupPolicy(@Param('id') ref: string, @Body() request: ClusterBackupPolicyDto) {
    return presentCluster((await this.backups.setPolicy(ref, request)).row);
  }
}
