import { useEffect, useState } from "react";

/** The value, once it has stopped changing. */
export function useSettled<T>(value: T, ms = 250): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), ms);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}

export interface Typed<T> {
  value?: T;
  problem?: string;
}

/** What a field holds, or what is wrong with it. An empty one has neither. */
export function readField<T>(text: string, parse: (text: string) => T): Typed<T> {
  if (text.trim() === "") return {};
  try {
    return { value: parse(text) };
  } catch (error) {
    const { message } = error as Error;
    return { problem: message[0].toUpperCase() + message.slice(1) };
  }
}
