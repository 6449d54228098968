<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-devs">
    <comment>DEVS model</comment>
    <sub-class-of type="text/plain"/>
    <icon name="org.imminent.Imminent"/>
    <glob pattern="*.devs"/>
  </mime-type>
  <mime-type type="text/x-cdpp-model">
    <comment>CD++ model</comment>
    <sub-class-of type="text/plain"/>
    <!-- Other programs use this suffix too. -->
    <glob pattern="*.ma" weight="40"/>
  </mime-type>
</mime-info>
