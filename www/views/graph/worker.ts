import { layOut } from "./layout";
import type { Plan } from "./plan";

onmessage = ({ data }: MessageEvent<Plan>) => postMessage(layOut(data));
