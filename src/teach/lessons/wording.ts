import type { Language } from "./lesson";

/** What the tutor itself says. */

const ENGLISH = {
  step: (at: number, count: number): string => `step ${at} of ${count}`,
  solved: (done: number, count: number): string => `${done}/${count} solved`,
  choose: "Start one with `:tutorial NAME` or its number. It goes on from where you left it.",
  controls: "`:next` and `:back` move between steps, and `:tutorial stop` leaves. Try anything you like on the way.",
  replaces: (names: string): string => `The lesson's examples will declare these names of yours anew: ${names}.`,
  ask: "Type your answer. `:hint` helps, and `:next` skips it.",
  onward: "Type `:next` to go on.",
  right: "That's right. Type `:next` to go on.",
  notYet: "That is not the answer yet. `:hint` helps.",
  wrongOrder: "Those are the right rows, in the wrong order.",
  stillLazy: "That is an RDD. An action, such as `collect()`, gives its result.",
  moreHints: "`:hint` again shows more.",
  answer: "One answer is:",
  nothingAsked: "This step asks nothing. Type `:next` to go on.",
  first: "This is the first step.",
  finished: (done: number, count: number): string => `That is the end of the lesson. You solved ${done} of ${count}.`,
  following: (name: string): string => `The next is \`:tutorial ${name}\`.`,
  stopped: "You have left the lesson. Your variables are still here.",
  noLesson: "No lesson is open. `:tutorial` lists them.",
};

const CHINESE: typeof ENGLISH = {
  step: (at, count) => `第 ${at} 步，共 ${count} 步`,
  solved: (done, count) => `已完成 ${done}/${count}`,
  choose: "输入 `:tutorial 名称` 或序号开始学习，会从上次停下的地方继续。",
  controls: "`:next` 和 `:back` 切换步骤，`:tutorial stop` 退出。途中可以随意尝试任何代码。",
  replaces: names => `本课的示例会重新声明你的这些变量：${names}。`,
  ask: "请输入答案。`:hint` 查看提示，`:next` 跳过。",
  onward: "输入 `:next` 继续。",
  right: "回答正确。输入 `:next` 继续。",
  notYet: "这还不是答案。`:hint` 可以查看提示。",
  wrongOrder: "各行都对，但顺序不对。",
  stillLazy: "这是一个 RDD。调用 `collect()` 等行动操作才能得到结果。",
  moreHints: "再次输入 `:hint` 查看更多。",
  answer: "参考答案：",
  nothingAsked: "这一步没有练习。输入 `:next` 继续。",
  first: "这已经是第一步。",
  finished: (done, count) => `本课结束。${count} 道练习中你完成了 ${done} 道。`,
  following: name => `下一课：\`:tutorial ${name}\`。`,
  stopped: "已退出课程，变量仍然保留。",
  noLesson: "还没有打开课程。`:tutorial` 可以列出所有课程。",
};

export const WORDING: Record<Language, typeof ENGLISH> = { en: ENGLISH, zh: CHINESE };
