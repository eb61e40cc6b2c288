import { OmitType, PartialType } from '@nestjs/swagger';
import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Flag,
  OneOf,
  Out,
  OwnedDto,
  PageQuery,
  presentOwned,
  Ref,
  Refuses,
} from '#platform';
import { Observed, ObservedDto, observeUnversioned } from '#resources/model';
import type { LogChunk } from '../logs/log-chunk.entity.js';
import { CommitHash } from '../pipeline-fields.js';
import { healthOf, RUN_STATUSES, TRIGGER_TYPES } from './run.entity.js';
import type { PipelineRun } from './run.entity.js';
import { STEP_STATUSES } from '../steps/step.entity.js';
import type { Step } from '../steps/step.entity.js';

const EXAMPLE_COMMIT = 'da1560886d4f094c3e6c9ef40349f7d38b5d27d7';
const optional = { optional: true };

const OneStep = () => Ref('Only this step: its id, its name, or `stage/name`.', '', optional);

@Refuses({
  names: /^(commit|sha|ref|branch|tag)$/,
  fault: 'is not a field of a run: use commit_hash',
})
export class StartRunDto {
  @CommitHash() commit_hash?: string;
  @OneOf('A label for what requested the run.', TRIGGER_TYPES, { default: 'MANUAL' })
  trigger_type!: PipelineRun['triggerType'];
}

export class StepsQuery extends PageQuery {
  @Flag('Lists the checkout too, as the first step.', { default: false })
  include_checkout!: boolean;
}

export class RunLogsQuery extends PageQuery {
  @OneStep() step?: string;
}

export class RunStreamQuery {
  @OneStep() step?: string;
}

export class PipelineRunDto extends OwnedDto {
  @Out('Its pipeline.', EXAMPLE_ID) pipeline_id!: string;
  @Out("The run's number among its pipeline's runs.", 1) number!: number;
  @Out('The branch that its pipeline followed.', 'main') branch!: string;
  @Out('The hash as requested, and the full hash once the commit is checked out.', EXAMPLE_COMMIT)
  commit_hash!: string;
  @Out('What requested the run.', 'MANUAL', { enum: TRIGGER_TYPES }) trigger_type!: string;
  @Out('The run that it repeats.', EXAMPLE_ID, optional) rerun_of?: string;
  @Out('A run ends only once its containers are gone.', 'RUNNING', { enum: RUN_STATUSES })
  status!: string;
  @Out('What it is doing or waiting for, or why it did not succeed.', 'Running test/unit.')
  status_reason!: string;
  @Out('When it left the queue.', EXAMPLE_TIME, optional) started_at?: Date;
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

export class PushAnswerDto extends PartialType(OmitType(PipelineRunDto, ['status'])) {
  @Out(
    '`ignored` comes alone, and `meta.warnings` says why. So does `accepted`, for a pull request.',
    'QUEUED',
    {
      enum: [...RUN_STATUSES, 'ignored', 'accepted'],
    },
  )
  status!: string;
}

export class PipelineStepDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its run.', EXAMPLE_ID) build_id!: string;
  @Out("Its stage's name.", 'test') stage!: string;
  @Out('Its name.', 'unit') name!: string;
  @Out('The image that the step runs in, rolls out or has built.', 'cloudyard/toolbox')
  image!: string;
  @Out('The commands that the step runs.', ['ls']) commands!: string[];
  @Out('The build that a build step has started.', EXAMPLE_ID, optional) image_build_id?: string;
  @Out('The run of a stack that a deploy step has started.', EXAMPLE_ID, optional)
  stack_run_id?: string;
  @Out('The scaling group that the step rolls out to.', EXAMPLE_ID, optional) group_id?: string;
  @Out('A step is `SKIPPED` if the run ended before the step began.', 'RUNNING', {
    enum: STEP_STATUSES,
  })
  status!: string;
  @Out('What it waits for, or why it ended as it did.', '') status_reason!: string;
  @Out("Its shell's exit code.", 0, optional) exit_code?: number;
  @Out('When it began.', EXAMPLE_TIME, optional) started_at?: Date;
  @Out('When it ended.', EXAMPLE_TIME, optional) finished_at?: Date;
  @Out('When its run was asked for.', EXAMPLE_TIME) created_at!: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export class PipelineLogDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its run.', EXAMPLE_ID) build_id!: string;
  @Out('The step that printed it.', EXAMPLE_ID) step_id!: string;
  @Out("Any number of lines. A step's chunks, joined in order, are its output.", 'ok\n')
  content!: string;
  @Out('When it was collected.', EXAMPLE_TIME) created_at!: Date;
}

export const presentRun = (run: PipelineRun): PipelineRunDto =>
  presentOwned(run, {
    pipeline_id: run.pipelineId,
    number: run.number,
    branch: run.definition.branch,
    commit_hash: run.commitHash,
    trigger_type: run.triggerType,
    rerun_of: run.rerunOf ?? undefined,
    status: run.status,
    status_reason: run.statusReason ?? '',
    observed: observeUnversioned(run, healthOf(run)),
    started_at: run.startedAt ?? undefined,
    finished_at: run.finishedAt ?? undefined,
    updated_at: run.updatedAt,
  });

export const presentStep = ({ spec, ...step }: Step): PipelineStepDto => ({
  id: step.id,
  build_id: step.runId,
  stage: step.stage,
  name: spec.name,
  image: spec.rollout?.image ?? step.build?.image ?? spec.image ?? '',
  image_build_id: step.build?.id,
  stack_run_id: step.deploy?.runId,
  commands: spec.commands ?? [],
  group_id: spec.rollout?.group_id,
  status: step.status,
  status_reason: step.statusReason ?? '',
  exit_code: step.exitCode ?? undefined,
  started_at: step.startedAt ?? undefined,
  finished_at: step.finishedAt ?? undefined,
  created_at: step.createdAt,
  updated_at: step.updatedAt,
});

export const presentLog = (chunk: LogChunk): PipelineLogDto => ({
  id: chunk.id,
  build_id: chunk.runId,
  step_id: chunk.stepId,
  content: chunk.content,
  created_at: chunk.createdAt,
});
