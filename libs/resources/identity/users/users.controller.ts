import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Deferred, Route } from '#platform';
import { LoginsService } from './logins.service.js';
import { LoginDto, RegisterDto, SessionDto, UserDto } from './user.dto.js';
import { UsersService } from './users.service.js';

@ApiTags('Auth')
@CommandGroup('user', { about: 'Your account' })
@Controller()
export class UsersController {
  constructor(
    private readonly users: UsersService,
    private readonly logins: LoginsService,
  ) {}

  @Route('POST /auth/register', {
    id: 'Users_register',
    summary: 'Make an account',
    access: 'open',
    status: 201,
    returns: UserDto,
  })
  register(@Body() request: RegisterDto) {
    return this.users.register(request);
  }

  @Route('POST /auth/login', {
    id: 'Users_login',
    command: false,
    summary: 'Get a new API key for an email and a password',
    description:
      'Five failures in a row lock the account for 15 minutes. If a `code` is needed and missing, the 401 has `details.needs_code`.',
    access: 'open',
    returns: SessionDto,
  })
  login(@Body() request: LoginDto) {
    return new Deferred(() => this.logins.logIn(request));
  }

  @Route('GET /auth/me', {
    id: 'Users_me',
    summary: 'Show the caller',
    access: 'self',
    returns: UserDto,
  })
  me() {
    return this.users.me();
  }
}
