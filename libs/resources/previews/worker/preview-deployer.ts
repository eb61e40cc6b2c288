import { Inject, Injectable } from '@nestjs/common';
import { ApiError, Database, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import type { Run } from '#reconcile';
import { CheckoutsService } from '#resources/builds';
import { PipelinesService, secretKeyOf } from '#resources/pipelines';
import type { Pipeline, PipelinePreviewsDto } from '#resources/pipelines';
import { SecretValues } from '#resources/secrets';
import { ContextDeploys, imageNameOf, stackNameOf, StacksService, urlOf } from '#resources/stacks';
import { isTrusted, Preview } from '../preview.entity.js';
import type { Attempt } from '../preview.entity.js';
import { environmentOf } from '../previews.service.js';
import { History } from '#resources/history';

const USUAL_SLEEP_AFTER_SECONDS = 600;
/** What a fork that is not approved gets for each secret variable. */
const WITHHELD = 'withheld';

/** A fork's code can poison a cache, and approved code can leave secrets in one. */
export const cacheScopeOf = ({ id }: Preview, trusted: boolean): string =>
  `preview ${id} ${trusted ? 'approved' : 'not approved'}`;

/** The fields that a step of a deploy has written, or else what the deploy waits for. */
type Progress = Partial<Preview> | string;

const refusal = (message: string) => new ApiError('CONFLICT', message);

/** Takes a preview from a commit to a stack. It rejects with an `ApiError` if that commit cannot be deployed. */
@Injectable()
export class PreviewDeployer {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly pipelines: PipelinesService,
    private readonly checkouts: CheckoutsService,
    private readonly secrets: SecretValues,
    private readonly deploys: ContextDeploys,
    private readonly stacks: StacksService,
    private readonly history: History,
  ) {}

  async advance(preview: Preview, attempt: Attempt, run: Run): Promise<Progress> {
    if (attempt.runId) return this.follow(preview, attempt, attempt.runId, run);
    const pipeline = await this.pipelines.get(preview.pipelineId);
    const { previews: config } = pipeline.definition.config;
    if (!config || stackNameOf(config.name, environmentOf(preview)) !== preview.name) {
      throw refusal("The pipeline's previews have another name now. Delete this one.");
    }
    if (!attempt.headCheckoutId)
      return this.save(preview, run, () => this.checkOut(preview, attempt, pipeline));

    const context = await this.contextOf(attempt.headCheckoutId);
    const filesContext = attempt.baseCheckoutId
      ? await this.contextOf(attempt.baseCheckoutId)
      : context;
    if (!context || !filesContext) return 'Fetching the commit.';
    const trusted = isTrusted(preview);
    const parent = config.parent_domain ?? this.settings.CLOUDYARD_APPS_DOMAIN ?? 'localhost';
    const prepared = await this.deploys.prepare({
      name: config.name,
      file: config.file,
      ignore_unsupported: config.ignore_unsupported,
      context,
      filesContext,
      commit: preview.commit,
      prune: true,
      environment: environmentOf(preview),
      domain: `${preview.name}.${parent}`,
      variables: await this.variablesOf(pipeline, config, trusted),
      cacheScope: preview.isFork ? cacheScopeOf(preview, trusted) : undefined,
      preview: {
        isTrusted: trusted,
        sleepAfterSeconds: config.sleep_after_seconds ?? USUAL_SLEEP_AFTER_SECONDS,
      },
    });
    return this.save(preview, run, async () => {
      const earlier = await this.stacks.find(preview.name);
      if (earlier && earlier.id !== preview.stack?.id)
        throw refusal(`Another stack is named ${preview.name}.`);
      const { id: runId, steps } = await this.stacks.getRun(await prepared.start());
      const built = steps
        .filter(({ kind }) => kind === 'Build')
        .map(({ name }) => imageNameOf(name));
      const imageNames = [...new Set([...(preview.stack?.imageNames ?? []), ...built])];
      const { id } = await this.stacks.get(preview.name);
      return { attempt: { ...attempt, runId }, stack: { id, isTrusted: trusted, imageNames } };
    });
  }

  /** What `work` starts commits together with the record of it. */
  save(
    { id }: Preview,
    run: Run,
    work: () => Promise<Partial<Preview>>,
  ): Promise<Partial<Preview>> {
    return run.write(async () => {
      const changes = await work();
      await this.db.unscoped(Preview).update(id, changes);
      return changes;
    });
  }

  private async checkOut(preview: Preview, attempt: Attempt, { definition }: Pipeline) {
    const { ref, commit, isFork } = preview;
    // A commit chooses its submodules, and they are fetched with the repository's login.
    const withSubmodules = definition.config.submodules && isTrusted(preview);
    const head = await this.checkouts.create({ ...definition, ref, commit, withSubmodules });
    const base = isFork
      ? await this.checkouts.create({ ...definition, ref: `refs/heads/${definition.branch}` })
      : undefined;
    return { attempt: { ...attempt, headCheckoutId: head.id, baseCheckoutId: base?.id } };
  }

  private async contextOf(checkoutId: string): Promise<string | undefined> {
    const { end } = await this.checkouts.get(checkoutId);
    if (end?.status === 'FAILED') throw refusal(`The commit could not be fetched. ${end.reason}`);
    return end?.context;
  }

  private async variablesOf({ id }: Pipeline, config: PipelinePreviewsDto, trusted: boolean) {
    const values = trusted ? await this.secrets.valuesOf(id) : undefined;
    const secrets = (config.secrets ?? []).map(
      (it) => [it.env, values?.get(secretKeyOf(it)) ?? WITHHELD] as const,
    );
    return new Map([...Object.entries(config.environment ?? {}), ...secrets]);
  }

  private async follow(
    preview: Preview,
    attempt: Attempt,
    runId: string,
    run: Run,
  ): Promise<Progress> {
    const { status, statusReason } = await this.stacks.getRun(runId);
    if (status === 'RUNNING') return statusReason ?? 'Deploying.';
    if (status !== 'SUCCEEDED') throw refusal(statusReason ?? `Its run is ${status}.`);
    return this.save(preview, run, async () => {
      const { name, commit } = preview;
      const url = urlOf(await this.stacks.get(name)) ?? null;
      await this.history.event('preview.deployed', preview, { name, commit, url });
      const end = { status: 'DEPLOYED', reason: null } as const;
      return { attempt: { ...attempt, end }, deployedCommit: commit, url, statusReason: null };
    });
  }
}
