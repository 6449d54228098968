<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="imminent">
  <enum id="org.imminent.Imminent.ColorScheme">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="2"/>
  </enum>
  <schema id="org.imminent.Imminent" path="/org/imminent/Imminent/">
    <key name="window-size" type="(ii)">
      <default>(1280, 820)</default>
      <summary>Size of a window that is not maximised</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether windows start maximised</summary>
    </key>
    <key name="show-sidebar" type="b">
      <default>true</default>
      <summary>Whether the sidebar is shown</summary>
    </key>
    <key name="show-inspector" type="b">
      <default>true</default>
      <summary>Whether the inspector is shown</summary>
    </key>
    <key name="show-panes" type="b">
      <default>true</default>
      <summary>Whether the bottom panes are shown</summary>
    </key>
    <key name="sidebar-width" type="i">
      <default>200</default>
      <summary>Width of the sidebar</summary>
    </key>
    <key name="inspector-width" type="i">
      <default>270</default>
      <summary>Width of the inspector</summary>
    </key>
    <key name="panes-height" type="i">
      <default>210</default>
      <summary>Height of the bottom panes</summary>
    </key>
    <key name="color-scheme" enum="org.imminent.Imminent.ColorScheme">
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
    <key name="text-size" type="i">
      <range min="60" max="300"/>
      <default>100</default>
      <summary>Size of the type in the text, as a percentage</summary>
    </key>
    <key name="show-line-numbers" type="b">
      <default>true</default>
      <summary>Whether the text has line numbers</summary>
    </key>
    <key name="wrap-lines" type="b">
      <default>true</default>
      <summary>Whether long lines of the text wrap</summary>
    </key>
    <key name="recent-files" type="as">
      <default>[]</default>
      <summary>Addresses of recent files, the latest first</summary>
    </key>
  </schema>
</schemalist>
