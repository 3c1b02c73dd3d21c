import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { ENVIRONMENT } from "../../relayer/src/core/config";
import { SETTINGS } from "../../scripts/deploying/settings";
import { OPERATOR_TASKS } from "../../scripts/tasks/common/define";

/** The operator's tasks and their flags. What a task requires is one fact, so that requiring more changes it. */
export function taskFacts({ tasks }: HardhatRuntimeEnvironment): string[] {
  return OPERATOR_TASKS.flatMap((name) => {
    const { paramDefinitions, positionalParamDefinitions: positional } = tasks[name];
    const flags = Object.values(paramDefinitions);
    const required = [...positional, ...flags].filter(({ isOptional }) => !isOptional).map((param) => param.name);
    return [
      `${name} requires [${required}]`,
      ...positional.map((param, index) => `${name} argument ${index + 1} ${param.name} ${param.type.name}`),
      ...flags.map((param) => `${name} flag ${param.name} ${param.type.name} = ${JSON.stringify(param.defaultValue)}`),
    ];
  });
}

export function settingFacts(): string[] {
  return [
    ...Object.keys(ENVIRONMENT.shape).map((name) => `relayer variable ${name}`),
    ...Object.keys(SETTINGS.shape).map((name) => `network file ${name}`),
  ];
}
