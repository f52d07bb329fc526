export { createApp } from './app/create-app.ts'
export type { ContextOf, RoutePath, Routes } from './core/context-types.ts'
export type { AppOptions, Log, Manifest } from './core/contracts.ts'
export { ExceptionHandler, HttpController } from './core/controller.ts'
export { type GuardScope, guard } from './core/guards/guard.ts'
export type { Guard } from './core/guards/guard-types.ts'
export type { Input, InputRules } from './core/input-types.ts'
export type { AnyScope, App, Empty, Env, Scope } from './core/scope-types.ts'
export {
  CurrentApp,
  CurrentRequest,
  createServices,
  type ServiceScope,
  type Services,
} from './core/services/services.ts'
export { type Token, token } from './core/services/token.ts'
export {
  BadRequestError,
  ConflictError,
  ContentTooLargeError,
  type FieldErrors,
  ForbiddenError,
  HttpError,
  type HttpErrorOptions,
  MethodNotAllowedError,
  NotFoundError,
  ServerError,
  ServiceUnavailableError,
  TooManyRequestsError,
  UnauthorizedError,
  UnsupportedMediaTypeError,
  ValidationError,
} from './http/errors.ts'
export { withHeaders } from './http/headers.ts'
export type { Limits } from './http/limits.ts'
export { parameters, type RequestParameters } from './http/parameters.ts'
export {
  type ProxyDetails,
  proxyDetails,
  type TrustProxiesOptions,
  trustProxies,
} from './http/proxies.ts'
export type { ClientIp, HttpRequest } from './http/request.ts'
export { html, type JsonResponse, json, redirect, text } from './http/responses.ts'
export type { UploadedFile } from './http/uploaded-file.ts'
