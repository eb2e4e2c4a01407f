export interface Problem {
  code: string
  message: string
}

export type Report = (code: string, message: string) => void
