import fc from "fast-check";
import { removeScratch } from "./scratch";

fc.configureGlobal({ seed: Number(process.env.SEED ?? 20_250_131) });
afterAll(removeScratch);
