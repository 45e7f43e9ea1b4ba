// Left out of this fixture.
