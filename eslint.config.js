import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const NO_NESTED_SPREAD = {
  selector: 'ObjectExpression > SpreadElement > ObjectExpression',
  message: 'Write these fields in the outer object.',
};
const IN_SOURCE = [
  NO_NESTED_SPREAD,
  {
    selector: 'ArrayExpression > SpreadElement > ArrayExpression',
    message: 'Write these items in the outer list.',
  },
  {
    selector: 'MethodDefinition[kind="constructor"] > FunctionExpression[params.length > 9]',
    message: 'A class that needs ten others has more than one job. Split it.',
  },
];
const NO_SQL = {
  selector:
    'CallExpression:matches([callee.property.name=/^(query|createQueryBuilder)$/], [callee.name="Raw"])',
  message: "A resource's SQL belongs in its *.store.ts files.",
};
const NO_UNSCOPED_ROWS = {
  selector: 'MemberExpression[property.name="unscoped"]',
  message: 'Code that serves requests reads rows through db.owned, or through a *.store.ts file.',
};

const restrict = (files, restrictions) => ({
  files,
  rules: { 'no-restricted-syntax': ['error', ...restrictions] },
});

/** The last entry that matches a file applies to it. */
export const RESTRICTIONS = [
  restrict(['**/*.js'], [NO_NESTED_SPREAD]),
  restrict(['**/*.{ts,tsx}'], IN_SOURCE),
  restrict(['libs/resources/**/*.ts'], [...IN_SOURCE, NO_SQL, NO_UNSCOPED_ROWS]),
  restrict(['libs/resources/**/{worker/**/*,*.reconciler,*.task}.ts'], [...IN_SOURCE, NO_SQL]),
  restrict(['libs/resources/**/*.store.ts'], IN_SOURCE),
];

export default defineConfig(
  { ignores: ['dist', '.cloudyard', 'libs/client/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  RESTRICTIONS,
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': 'off',
      // Nest modules are classes with nothing in them.
      '@typescript-eslint/no-extraneous-class': 'off',
      // Rows and requests are classes of plain data.
      '@typescript-eslint/no-misused-spread': 'off',
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { varsIgnorePattern: '^_$' }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
);
