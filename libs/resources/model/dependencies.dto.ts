import { EXAMPLE_ID, Out } from '#platform';

export const MAX_RELATED = 1000;

export class RelatedResourceDto {
  @Out('The kind of resource.', 'instance') type!: string;
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its name, or its id if it has none.', 'web') name!: string;
}

export class DependenciesDto {
  @Out(`What it needs: the first ${MAX_RELATED}, by type and name.`, [RelatedResourceDto])
  depends_on!: RelatedResourceDto[];
  @Out(`What needs it: the first ${MAX_RELATED}, by type and name.`, [RelatedResourceDto])
  used_by!: RelatedResourceDto[];
}
